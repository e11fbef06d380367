package merit.cli;

import static merit.cli.Invocation.merit;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;
import merit.sim.tool.Tool;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateCommandTest {
  @TempDir static Path builds;
  @TempDir Path folder;

  @BeforeAll
  static void generateTwoBuilds() {
    Path a = builds.resolve("a");
    Path b = builds.resolve("b");
    assertThat(merit("generate", "--taus=1", "--lanes=4", "--prefix=A_", "-o", a).err()).isEmpty();
    assertThat(merit("generate", "--taus=2", "--lanes=8", "--prefix=b", "-o", b).err()).isEmpty();
  }

  @Test
  void twoPrefixedBuildsShareADesignAndAProgram() throws IOException {
    Files.writeString(
        builds.resolve("Both.sv"), "module Both; A_MeritZ a(); bMeritZ b(); endmodule\n");
    String lint = "--lint-only -Wall -Wno-PINMISSING -F a/merit.f -F b/merit.f Both.sv";
    assertThat(Tool.VERILATOR.run(builds, List.of(lint.split(" ")))).doesNotContain("%Warning");
    Files.writeString(
        builds.resolve("both.c"),
        """
        #include "a/merit_driver.h"
        #include "b/merit_registers.h"
        _Static_assert(A_MERIT_LANES == 4 && bMERIT_LANES == 8, "");
        _Static_assert(MERIT_BUILD_TAUS(bMERIT_BUILD) + 1 == bMERIT_TAUS, "");
        """);
    new Tool("gcc", "gcc").run(builds, List.of("-Wall", "-Werror", "-fsyntax-only", "both.c"));
  }

  @Test
  void theReferenceHasEveryFieldAndOpcode() throws IOException {
    String page = Files.readString(builds.resolve("b/registers.md"));
    assertThat(page)
        .contains("| 0x000C | STATUS |", "| 7:3 | taus | 1 |", "| 0 | 31:0 | build0 |")
        .contains("| 4:0 | opcode |", "| 8 | OR | 1 | `a \\| ((b + c) >> s)` |");
    assertThat(Layout.fields()).allMatch(field -> page.contains("| " + field.name() + " |"));
    assertThat(Opcode.values()).allMatch(op -> page.contains(op.code() + " | " + op + " |"));
  }

  @Test
  void theCoreFileNamesTheTopAndItsModulesInOrder() throws IOException {
    List<String> core = Files.readAllLines(builds.resolve("a/merit.core"));
    List<String> files =
        core.stream()
            .filter(line -> line.startsWith("      - "))
            .map(line -> line.substring(8))
            .toList();
    assertThat(core).startsWith("CAPI=2:").contains("    toplevel: A_MeritZ");
    assertThat(files)
        .startsWith(Files.readAllLines(builds.resolve("a/merit.f")).toArray(String[]::new))
        .allMatch(name -> Files.exists(builds.resolve("a").resolve(name)));
  }

  @Test
  void aNewBuildReplacesTheOldAndKeepsTheUsersFiles() throws IOException {
    Path rtl = folder.resolve("my rtl");
    PathUtils.copyDirectory(builds.resolve("a"), rtl);
    Files.writeString(rtl.resolve("Macro.sv"), "module Macro; endmodule\n");
    Files.copy(rtl.resolve("A_Tau.sv"), rtl.resolve("Backup.sv"));
    Path outside = Files.copy(rtl.resolve("A_Tau.sv"), folder.resolve("Outside.sv"));
    String list = Files.readString(rtl.resolve("merit.f")) + "Macro.sv\n../Outside.sv\n";
    Files.writeString(rtl.resolve("merit.f"), "\uFEFF" + list.replace("\n", "\r\n"));

    assertThat(butterfly(rtl).err()).isEmpty();
    assertThat(butterfly(folder.resolve("fresh")).err()).isEmpty();
    Map<String, String> after = contents(rtl);
    assertThat(after.remove("Macro.sv")).contains("module Macro");
    assertThat(after.remove("Backup.sv")).contains("module A_Tau");
    assertThat(after.keySet()).isEqualTo(contents(folder.resolve("fresh")).keySet());
    assertThat(after).isEqualTo(contents(folder.resolve("fresh")));
    assertThat(outside).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Butterfly4x16.sv", "config.json"})
  void aUsersFileInTheWayChangesNothing(String name) throws IOException {
    PathUtils.copyDirectory(builds.resolve("a"), folder);
    Files.writeString(folder.resolve(name), "{\"mine\": true}");
    Map<String, String> before = contents(folder);
    Invocation run = butterfly(folder);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(name, "did not generate");
    assertThat(contents(folder)).isEqualTo(before);
  }

  @Test
  void aFileThatCannotBeWrittenChangesNothing() throws IOException {
    PathUtils.copyDirectory(builds.resolve("a"), folder);
    Files.delete(folder.resolve("config.json"));
    Files.createDirectory(folder.resolve("config.json"));
    Map<String, String> before = contents(folder);
    assertThat(butterfly(folder).err()).contains("config.json: cannot write it");
    assertThat(contents(folder)).isEqualTo(before);
  }

  private static Invocation butterfly(Path directory) {
    return merit("generate", "--top=butterfly", "--lanes=4", "-o", directory);
  }

  private static Map<String, String> contents(Path directory) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (String name : directory.toFile().list()) {
      Path file = directory.resolve(name);
      contents.put(name, Files.isDirectory(file) ? "a folder" : Files.readString(file));
    }
    return contents;
  }
}
