package merit.synth.liberty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import merit.ref.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LibraryTest {
  private static final String OTHER_STYLE =
      """
      /* Quoted names, other operators, and tables over several lines. */
      library ("other") {
        cell ("small_but_banned") { area : 1; dont_use : true;
          pin (a) { direction : input; } pin (b) { direction : input; }
          pin (z) { direction : output; function : "!(a&b)"; } }
        cell ("nd2") { area : 3.75; // One gate.
          pin ("a") { direction : "input"; capacitance : 2e-3; }
          pin ("b") { direction : "input"; capacitance : 2e-3; }
          pin ("z") { direction : "output"; function : "(!a) | b'";
            timing () { cell_rise ("t") { values ("1, 2", \\
              "3, 4"); } } } }
        cell (bf) { area : 5;
          pin (i) { direction : input; } pin (z) { direction : output; function : "i"; } }
      }
      """;

  /** With the attributes that SkyWater gives its two kinds. */
  private static final String CLOCK_GATES =
      """
      library (gates) {
        cell (falling) { area : 1; clock_gating_integrated_cell : "latch_negedge"; PINS }
        cell (plain) { area : 17; clock_gating_integrated_cell : "latch_posedge"; PINS }
        cell (scan) { area : 19; clock_gating_integrated_cell : "latch_posedge_precontrol"; PINS
          pin (SCE) { direction : "input"; clock_gate_test_pin : "true"; } }
      }
      """
          .replace(
              "PINS",
              """
              statetable ("CLK GATE", "M0") { table : "L L : - : L, L H : - : H, H - : - : N"; }
              pin (CLK) { direction : "input"; clock_gate_clock_pin : "true"; }
              pin (GATE) { direction : "input"; clock_gate_enable_pin : "true"; }
              pin (GCLK) { direction : "output"; clock_gate_out_pin : "true"; state_function : "(CLK*M0)"; }
              pin (M0) { direction : "internal"; }
              """);

  @Test
  void findsTheGenericCellsByFunction() {
    Library library = Library.generic();
    assertThat(library.isGeneric()).isTrue();
    assertThat(library.nand().name()).isEqualTo("NAND2");
    assertThat(library.fullAdder().orElseThrow().output(Library.CARRY)).isEqualTo("CO");
    assertThat(library.strengths(library.cell("INV2").orElseThrow()))
        .extracting(LibraryCell::name)
        .containsExactly("INV1", "INV2", "INV4", "INV8");
  }

  @Test
  void readsSeveralFilesGzippedOrNotAndPrefersAClockGateWithATestEnable(@TempDir Path folder)
      throws IOException {
    Path logic = Files.writeString(folder.resolve("logic.lib"), OTHER_STYLE);
    Path gates = folder.resolve("gates.lib.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(gates))) {
      out.write(CLOCK_GATES.getBytes(StandardCharsets.UTF_8));
    }
    Library both = Library.read(List.of(gates, logic));
    assertThat(both.name()).isEqualTo("gates + other");
    assertThat(both.clockGate())
        .contains(new ClockGate("scan", 19, "CLK", "GATE", Optional.of("SCE"), "GCLK"));
    assertThat(Group.parse(both.text()).all("cell"))
        .extracting(Group::name)
        .containsExactly("falling", "plain", "scan", "nd2", "bf");

    assertThatThrownBy(() -> Library.read(List.of(logic, logic))).hasMessageContaining("twice");
    Files.write(gates, Arrays.copyOf(Files.readAllBytes(gates), 60));
    assertThatThrownBy(() -> Library.read(List.of(logic, gates)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("gates.lib.gz: cannot read");
    Files.writeString(gates, CLOCK_GATES.replace("(gates) {", "(gates) { time_unit : \"1ps\";"));
    assertThatThrownBy(() -> Library.read(List.of(logic, gates)))
        .hasMessageContaining("units are 1ps");
  }

  @Test
  @EnabledIf("merit.synth.liberty.Library#hasOsu")
  void findsTheOsuCellsByFunction() {
    Library library = Library.osu();
    assertThat(library.clockGate()).isEmpty();
    assertThat(library.nand().name()).isEqualTo("NAND2X1");
    assertThat(library.nand().area()).isEqualTo(24);
    assertThat(library.fullAdder().orElseThrow().output(Library.CARRY)).isEqualTo("YC");
    assertThat(library.strengths(library.cell("INVX2").orElseThrow()))
        .extracting(LibraryCell::name)
        .containsExactly("INVX1", "INVX2", "INVX4", "INVX8");
    assertThat(library.buffers())
        .extracting(LibraryCell::name)
        .contains("BUFX4")
        .doesNotContain("TBUFX1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAnotherStyleHoweverItWasSaved(String charset, @TempDir Path folder) throws IOException {
    byte[] saved = ("\uFEFF" + OTHER_STYLE.replace("\n", "\r\n")).getBytes(charset);
    Library library = Library.read(List.of(Files.write(folder.resolve("my cells.lib"), saved)));
    assertThat(library.nand().name()).isEqualTo("nd2");
    assertThat(library.fullAdder()).isEmpty();
    assertThat(library.texts()).containsExactly(OTHER_STYLE);
    assertThat(library.text()).contains("nd2").doesNotContain("small_but_banned");
  }

  @Test
  void saysWhatIsWrongWithAFile(@TempDir Path folder) throws IOException {
    Map<String, String> causes =
        Map.of(
            "module m; endmodule",
            "no library group",
            OTHER_STYLE.substring(0, 400),
            "it ends inside",
            OTHER_STYLE + "}",
            "braces do not match",
            OTHER_STYLE.replace("3.75", "wide"),
            "area of nd2 is 'wide'",
            OTHER_STYLE.replace("b'", "(".repeat(100_000)),
            "no two-input NAND",
            OTHER_STYLE.replace("\"i\"", "\"!i\""),
            "no buffer");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Path file = Files.writeString(folder.resolve("bad.lib"), cause.getKey());
      assertThatThrownBy(() -> Library.read(List.of(file)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(cause.getValue());
    }
  }
}
