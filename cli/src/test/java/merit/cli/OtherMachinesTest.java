package merit.cli;

import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static merit.cli.LauncherTest.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The doctor and the installer, on a PATH that holds only what each test puts there. */
class OtherMachinesTest {
  private static final Path ROOT = Path.of(System.getProperty("merit.root"));

  @TempDir Path folder;
  private Path bin;

  @BeforeEach
  void provideTheShellsHelpers() throws IOException {
    bin = Files.createDirectory(folder.resolve("path"));
    for (String name : List.of("dirname", "readlink", "grep", "ls", "env", "chmod", "true")) {
      Path real =
          Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
              .map(directory -> Path.of(directory, name))
              .filter(Files::isExecutable)
              .findFirst()
              .orElseThrow();
      script(name, "exec '" + real + "' \"$@\"");
    }
  }

  @Test
  void theDoctorListsEachToolOfThisMachine() {
    Invocation doctor = merit("doctor");
    assertThat(doctor.status()).isZero();
    for (String tool : List.of("java", "verilator", "g\\+\\+", "make", "yosys", "sta", "z3")) {
      assertThat(doctor.out()).containsPattern("(?m)^ok +" + tool + " +\\d+");
    }
  }

  @Test
  void anOldOrMissingToolIsNamedWithItsRemedy() throws Exception {
    script("verilator", "echo 'Verilator 4.038 2020-07-11 rev v4.036'");
    script("yosys", "echo 'Yosys 0.57 (git sha1 3aca86049)'");
    Installation merit = Installation.at(folder);
    Map<String, String> machine =
        Map.of("PATH", bin.toString(), "JAVA_HOME", System.getProperty("java.home"));
    assertThat(outcome(merit.start(folder, machine, "doctor")))
        .contains("verilator 4.038 is too old", "ok  yosys      0.57", "apt-get install -y opensta")
        .endsWith("status 1");
    assertThat(outcome(merit.start(folder, machine, "run", example("threshold").toString())))
        .contains("verilator 4.038 is too old")
        .endsWith("status 1");
  }

  @Test
  void theInstallerTakesWhatTheReleaseHas() throws Exception {
    // The installer's own list, for a machine with no OSU cells and no libraries to look for.
    String installer =
        Files.readString(ROOT.resolve("packaging/install-tools"))
            .replace("/usr/share/qflow", folder + "/absent")
            .replaceAll("(?m)^(\\S+) /(usr|etc)/[^'\"\\n]*", "$1 true");
    Files.writeString(folder.resolve("install-tools"), installer);
    for (String present :
        List.of(
            "verilator",
            "g++",
            "make",
            "iverilog",
            "z3",
            "python3",
            "dtc",
            "riscv64-unknown-elf-gcc",
            "arm-none-eabi-gcc")) {
      script(present, "");
    }
    script("id", "echo 0");
    script(
        "apt-get",
        "echo \"apt-get $*\"; case $* in *yosys*) echo >path/yosys; chmod +x path/yosys;; esac");
    script(
        "apt-cache",
        "case $2 in qflow*|opensta) echo 'Candidate: (none)';; *) echo 'Candidate: 1';; esac");
    assertThat(install())
        .contains(
            "apt-get install -y --no-install-recommends yosys\n", "sudo apt-get install opensta\n")
        .doesNotContain("qflow")
        .endsWith("status 1");

    script("sta", "");
    assertThat(install()).isEqualTo("status 0");
  }

  private String install() throws Exception {
    var shell = new ProcessBuilder("/bin/sh", "install-tools", "test");
    shell.environment().put("PATH", bin.toString());
    return outcome(shell.directory(folder.toFile()).redirectErrorStream(true).start());
  }

  private void script(String name, String body) throws IOException {
    Path file = Files.writeString(bin.resolve(name), "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
