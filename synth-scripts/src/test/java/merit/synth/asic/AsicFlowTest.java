package merit.synth.asic;

import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.core.Sig;
import merit.synth.Cells;
import merit.synth.Icarus;
import merit.synth.Workspace;
import merit.synth.liberty.Library;
import merit.synth.netlist.Netlist;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole flow on a sample that maps in seconds. */
class AsicFlowTest {
  private static final Library GENERIC = Library.generic();
  private static final String SOURCE = Workspace.script("sample.sv");

  @TempDir Path folder;

  private static Rtl sample() {
    int second = SOURCE.indexOf("module Pair");
    Map<String, String> modules = new LinkedHashMap<>();
    modules.put("MeritTau", SOURCE.substring(0, second));
    modules.put("Pair", SOURCE.substring(second));
    return new Rtl(modules);
  }

  /** The sample's longest path starts in the second TAU, of which only the interface is timed. */
  @ParameterizedTest
  @MethodSource("merit.synth.Cells#libraries")
  void theNetlistComputesWhatTheRtlDoesAndIsTimedAcrossTaus(Library library) {
    AsicFlow flow = new AsicFlow(library, SramTiming.DEFAULT, true);
    Netlist netlist = flow.map(sample());
    try (Workspace work = new Workspace()) {
      String bench = Workspace.script("sample_bench.sv");
      String expected = Icarus.simulate(work, SOURCE + bench);
      assertThat(expected).doesNotContainIgnoringCase("x").hasLineCount(560);
      assertThat(Icarus.simulate(work, Cells.models(library) + netlist.verilog() + bench))
          .isEqualTo(expected);
    }
    Timing timing = flow.time(sample(), netlist, Map.of("all", "."));
    assertThat(timing.from()).startsWith("tau1/");
    assertThat(timing.to()).startsWith("y_");
    assertThat(timing.nanoseconds()).isBetween(4.0, 8.0);
    assertThat(timing.watts().get("all")).isBetween(0.001, 0.1);
  }

  @Test
  void aLateEnableCostsHalfACycleOnlyWithoutARealClockGate() throws IOException {
    Rtl rtl = Elaboration.of("", LateEnable::new);
    double ungated = period(new AsicFlow(GENERIC, SramTiming.DEFAULT, false), rtl);

    AsicFlow real = new AsicFlow(GENERIC, SramTiming.DEFAULT, true);
    assertThat(real.map(rtl).verilog()).containsPattern("GATE \\w+ \\(.*\\.TEST\\(1'b0\\)");
    Timing timing = real.time(rtl, real.map(rtl), Map.of());
    assertThat(timing.to()).endsWith("/EN");
    assertThat(timing.nanoseconds()).isLessThan(1.1 * ungated);

    Library without =
        library(GENERIC.text().replace("cell (GATE) {", "cell (GATE) { dont_use : true;"));
    assertThat(period(new AsicFlow(without, SramTiming.DEFAULT, true), rtl))
        .isGreaterThan(1.5 * ungated);
  }

  @Test
  void timesAnSramWithTheStatedDelays() {
    AsicFlow flow = new AsicFlow(GENERIC, new SramTiming(7, 2), false);
    assertThat(period(flow, Elaboration.of("", Chase::new))).isBetween(9.0, 9.5);
  }

  /** As SkyWater's has them: each is smaller than the ordinary cell of its function. */
  @Test
  void cellsForPowerDomainsAreNotUsedAsLogic() throws IOException {
    Map<String, String> marks =
        Map.of(
            "NOR2", "is_isolation_cell : \"true\";",
            "INV1", "always_on : \"true\";",
            "BUF2", "is_level_shifter : \"true\";",
            "NAND2", "pg_pin (KAPWR) { pg_type : \"backup_power\"; }",
            "DFF", "retention_cell : \"balloon\";");
    StringBuilder special = new StringBuilder();
    marks.forEach(
        (name, mark) ->
            special.append(
                cell(name)
                    .replace(name, "lpflow_" + name)
                    .replaceFirst("area : \\d+;", "area : 1; " + mark)));
    Library library = library(GENERIC.text().replace(cell("DFF"), special + cell("DFF")));
    Rtl rtl = Elaboration.of("", LateEnable::new);
    AsicFlow flow = new AsicFlow(library, SramTiming.DEFAULT, true);
    assertThat(flow.map(rtl).verilog()).contains("DFF").doesNotContain("lpflow");
    assertThat(PlainGates.of(rtl, library))
        .isEqualTo(PlainGates.of(rtl, GENERIC))
        .isBetween(100L, 400L);
  }

  /** As ASAP7 has them. Each file has a template of its own under the same name. */
  @Test
  void severalFilesInPicosecondsGiveTheSameTime() throws IOException {
    String all =
        Pattern.compile("(values|index_1) \\([^)]*\\)")
            .matcher(GENERIC.text().replace("1ns", "1ps"))
            .replaceAll(
                table ->
                    Pattern.compile("(?<!_)\\b[\\d.]+")
                        .matcher(table.group())
                        .replaceAll(n -> new BigDecimal(n.group()).movePointRight(3).toString()));
    int sequential = all.indexOf("  cell (DFF)");
    int logic = all.indexOf("  cell (INV1)");
    Library split =
        library(
            all.substring(0, logic) + "}",
            all.substring(0, sequential).replace("merit_generic", "logic") + all.substring(logic));
    Rtl rtl = Elaboration.of("", LateEnable::new);
    assertThat(period(new AsicFlow(split, SramTiming.DEFAULT, true), rtl))
        .isCloseTo(
            period(new AsicFlow(GENERIC, SramTiming.DEFAULT, true), rtl), withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{\"nanoseconds\": 0.0025}",
        "{\"nanoseconds\": 1e39}",
        "{\"nanoseconds\": 3, \"watts\": {\"all\": \"NaN\"}}"
      })
  void anImplausibleTimingFails(String result) {
    assertThatThrownBy(() -> Timing.parse(result, "")).hasMessageContaining("implausible");
  }

  @Test
  void stockYosysCountsEachInstanceAtAnyDepth() {
    String twice =
        "module %s (input a, b, output y); wire m; %s first (a, b, m); %<s second (m, a, y); endmodule\n";
    Map<String, String> modules = new LinkedHashMap<>();
    modules.put("Leaf", "module Leaf (input a, b, output y); assign y = !(a & b); endmodule\n");
    modules.put("Middle", twice.formatted("Middle", "Leaf"));
    modules.put("Upper", twice.formatted("Upper", "Middle"));
    modules.put("Top", twice.formatted("Top", "Upper"));
    assertThat(PlainGates.of(new Rtl(modules), GENERIC)).isEqualTo(8);
  }

  /** As flip-flops, the SRAM's 160 bits would take 960 gates. */
  @Test
  void stockYosysLeavesOutAnSramOfThirtyTwoWords() {
    assertThat(PlainGates.of(Elaboration.of("", Chase::new), GENERIC)).isBetween(1L, 100L);
  }

  @Test
  void anImplausibleAreaFails() {
    assertThatThrownBy(() -> PlainGates.gates(Map.of("$mem_v2", 1L), GENERIC))
        .hasMessageContaining("no logic");
    assertThatThrownBy(() -> PlainGates.gates(Map.of("NAND2", 9L, "$_DFF_P_", 1L), GENERIC))
        .hasMessageContaining("$_DFF_P_ unmapped");
  }

  private static String cell(String name) {
    int start = GENERIC.text().indexOf("  cell (" + name + ")");
    return GENERIC.text().substring(start, GENERIC.text().indexOf("\n  }\n", start) + 5);
  }

  private Library library(String... texts) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String text : texts) {
      files.add(Files.writeString(folder.resolve(files.size() + ".lib"), text));
    }
    return Library.read(files);
  }

  private static double period(AsicFlow flow, Rtl rtl) {
    return flow.time(rtl, flow.map(rtl), Map.of()).nanoseconds();
  }

  private static final class LateEnable extends Component {
    private final Sig a = input("a", 32);
    private final Sig b = input("b", 32);

    LateEnable() {
      super("LateEnable", "Claims an early enable that is not.");
    }

    @Override
    protected void build() {
      output("y", 4).set(gated(held("kept", a.plus(b).below(a), b.resize(4))));
    }
  }

  private static final class Chase extends Component {
    private final Sig write = input("write", 1);
    private final Sig data = input("data", 5);

    Chase() {
      super("Chase", "An SRAM whose read data is its next address.");
    }

    @Override
    protected void build() {
      Sram sram = instance("sram", () -> new Sram(32, 5, false));
      sram.access(write.not(), sram.readData, write, data, data);
      output("at", 5).set(sram.readData);
    }
  }
}
