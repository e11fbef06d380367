package merit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import merit.sim.tool.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherTest {
  @TempDir Path folder;

  @Test
  void runsThroughALinkAndPassesWordsUnchanged() throws Exception {
    Path launcher = Installation.at(folder.resolve("my $tools")).launcher();
    var link = new Installation(Files.createSymbolicLink(folder.resolve("link"), launcher));
    Files.copy(example("threshold"), folder.resolve("it's *.merit"));
    String[] words = {"run", "it's *.merit", "--engine=golden", "--output", "O=a  b.npy"};
    assertThat(outcome(link.start(folder, Map.of(), words))).endsWith("status 0");
    assertThat(folder.resolve("a  b.npy")).isNotEmptyFile();
  }

  @Test
  void opensAccentedNamesInAnAsciiLocaleAndKeepsTheExitStatus() throws Exception {
    // The shell makes the name, since this JVM may be in an ASCII locale too.
    String script =
        "f=$(printf 'd\\303\\251j\\303\\240'); echo input >$f; $0 explain $f; s=$?; rm $f";
    Installation.at(folder);
    var shell = new ProcessBuilder("sh", "-c", script + "; exit $s", "bin/merit");
    shell.environment().put("LC_ALL", "C");
    assertThat(outcome(shell.directory(folder.toFile()).redirectErrorStream(true).start()))
        .containsPattern("déjà:\\d+:\\d+")
        .endsWith("status 2");
  }

  @Test
  void namesTheRemedyWhenItCannotStart() throws Exception {
    Files.createFile(folder.resolve("pom.xml"));
    assertFails(Installation.launcherIn(folder), Map.of(), "run: make -C");
    assertFails(Installation.launcherIn(folder.resolve("copy")), Map.of(), "not a copy");
    assertFails(Installation.at(folder.resolve("a:b")), Map.of(), "colon");
    assertFails(
        Installation.at(folder.resolve("good")),
        Map.of("JAVA_HOME", folder.toString()),
        "apt-get install");
  }

  @Test
  void bashCompletesCommandsOptionsAndChoices() throws IOException {
    Files.writeString(folder.resolve("script"), merit("completion").out());
    assertThat(complete("gen")).containsExactly("generate");
    assertThat(complete("generate --ta")).containsExactly("--taus", "--tables");
    assertThat(complete("run --memory j")).containsExactly("jitter");
    assertThat(complete("compile --sram d")).containsExactly("dual");
  }

  private List<String> complete(String typed) {
    String session =
        """
        compopt() { :; }; source ./script; COMP_LINE="merit $1"; COMP_WORDS=($COMP_LINE)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_merit; printf '%s\\n' "${COMPREPLY[@]}"
        """;
    return new Tool("bash", "bash")
        .run(folder, List.of("-c", session, "-", typed))
        .lines()
        .toList();
  }

  private void assertFails(Installation merit, Map<String, String> environment, String remedy)
      throws Exception {
    assertThat(outcome(merit.start(folder, environment))).contains(remedy).endsWith("status 1");
  }

  static String outcome(Process process) throws IOException, InterruptedException {
    return new String(process.getInputStream().readAllBytes(), UTF_8)
        + "status "
        + process.waitFor();
  }
}
