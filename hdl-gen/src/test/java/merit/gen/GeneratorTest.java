package merit.gen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import merit.hdl.core.Rtl;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Preset;
import merit.sim.tool.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorTest {
  private static final BuildConfig SMALL = BuildConfig.builder().taus(3).lanes(4).build();

  @TempDir Path folder;

  static List<BuildConfig> builds() {
    return List.of(
        BuildConfig.defaults(),
        Preset.EDGE256.build(),
        Preset.FPGA64.build(),
        leanest(),
        BuildConfig.builder()
            .taus(32)
            .lanes(4)
            .accBits(16)
            .axiBits(64)
            .sram(BuildConfig.Sram.DUAL)
            .build(),
        BuildConfig.builder()
            .taus(1)
            .lanes(4)
            .accBits(19)
            .axiBits(512)
            .read0Words(64)
            .read1Words(4096)
            .psumWords(32)
            .sharedKb(1)
            .set(Feature.ADDRESS_BITS, 33)
            .build(),
        BuildConfig.builder()
            .taus(7)
            .lanes(16)
            .accBits(21)
            .axiBits(256)
            .psumWords(4096)
            .set(Feature.ADDRESS_BITS, 64)
            .set(Feature.QOS, 1)
            .build());
  }

  private static BuildConfig leanest() {
    BuildConfig.Builder builder = BuildConfig.builder().taus(2).lanes(8).accBits(16);
    Arrays.stream(Feature.values())
        .forEach(feature -> builder.set(feature, feature.choices().get(0)));
    return builder.set(Feature.TERMS, 4).build();
  }

  private String lint(Rtl rtl) {
    rtl.writeTo(folder);
    return Tool.VERILATOR.run(folder, List.of("--lint-only", "-Wall", "-f", Rtl.FILE_LIST));
  }

  @ParameterizedTest
  @MethodSource("builds")
  void buildsLintCleanAndHaveReadableNames(BuildConfig build) {
    Rtl rtl = Generator.generate(build);
    assertThat(lint(rtl)).doesNotContain("%Warning");
    assertThat(rtl.top()).isEqualTo("MeritZ");
    rtl.modules().forEach(GeneratorTest::isReadable);
  }

  private static void isReadable(String name, String text) {
    assertThat(name).startsWith("Merit");
    assertThat(text)
        .contains("module " + name + " (")
        .doesNotContainPattern("_zz_|_l\\d+\\b|\\.scala|lint_off");
    assertThat(text.lines()).as(name).allMatch(line -> line.length() <= 200);
    assertThat(text.lines().filter(line -> line.matches("  (input|output) .*")))
        .as(name)
        .hasSizeBetween(1, 100)
        .allMatch(port -> port.matches(".* // .{6,}"));
    assertThat(text.split(" assert ", -1).length - 1L)
        .isEqualTo(
            Pattern.compile("begin : \\w+\\s+assert [^;]*else \\$error\\(\".{10,}\"\\);")
                .matcher(text)
                .results()
                .count());
  }

  @Test
  void theButterflyAloneHasAPortForEachWord() {
    Rtl rtl = Generator.generate(SMALL, Generator.Top.BUTTERFLY, "");
    assertThat(rtl.modules().get("Butterfly4x16")).contains(" in0,", " in3,", " swap1,", " out3 ");
  }

  @ParameterizedTest
  @EnumSource(names = "MERIT", mode = EnumSource.Mode.EXCLUDE)
  void partsStandAlone(Generator.Top top) {
    Rtl rtl = Generator.generate(SMALL, top, "");
    assertThat(rtl.top()).startsWithIgnoringCase(top.name());
    assertThat(lint(rtl)).doesNotContain("%Warning");
  }

  @Test
  void icarusAndYosysReadIt() {
    Rtl rtl = Generator.generate(SMALL);
    rtl.writeTo(folder);
    String files = String.join(".sv ", rtl.modules().keySet()) + ".sv";
    assertThat(Tool.ICARUS.run(folder, List.of("-g2012", "-o", "sim", "-c", Rtl.FILE_LIST)))
        .isBlank();
    assertThat(
            Tool.YOSYS.run(
                folder,
                List.of("-p", "read_verilog -sv " + files + "; hierarchy -check -top MeritZ")))
        .contains("Used module:");
  }

  @Test
  void mixesWithFilesThatHaveATimescaleOrNone() throws IOException {
    Generator.generate(SMALL, Generator.Top.OMEGA, "").writeTo(folder);
    String other = "module Other; endmodule\n";
    Files.writeString(folder.resolve("timed.sv"), "`timescale 1ps / 1ps\n" + other);
    Files.writeString(folder.resolve("untimed.sv"), other);
    for (String files :
        List.of("-f merit.f timed.sv", "-DMERIT_NO_TIMESCALE untimed.sv -f merit.f")) {
      List<String> arguments = List.of(("--lint-only -Wno-MULTITOP " + files).split(" "));
      assertThat(Tool.VERILATOR.run(folder, arguments)).doesNotContain("%Warning");
    }
  }

  @Test
  void isDeterministic() {
    assertThat(Generator.generate(SMALL).files())
        .containsExactlyEntriesOf(Generator.generate(SMALL).files());
  }

  @ParameterizedTest
  @ValueSource(strings = {"9a", "a b", "a;b", "../a", "a__b"})
  void refusesAPrefixThatIsNoName(String prefix) {
    assertThatThrownBy(() -> Generator.generate(SMALL, Generator.Top.OMEGA, prefix))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(prefix);
  }
}
