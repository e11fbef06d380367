package merit.synth.asic;

import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.core.Sig;
import merit.synth.Cells;
import merit.synth.Icarus;
import merit.synth.Workspace;
import org.junit.jupiter.api.Test;

/** The whole flow on a sample that maps in seconds. */
class AsicFlowTest {
  private static final AsicFlow FLOW = new AsicFlow(Cells.LIBRARY, SramTiming.DEFAULT, true);
  private static final String SOURCE = Workspace.script("sample.sv");

  private static Rtl sample() {
    int second = SOURCE.indexOf("module Pair");
    Map<String, String> modules = new LinkedHashMap<>();
    modules.put("MeritTau", SOURCE.substring(0, second));
    modules.put("Pair", SOURCE.substring(second));
    return new Rtl(modules);
  }

  @Test
  void theNetlistComputesWhatTheRtlDoes() {
    try (Workspace work = new Workspace()) {
      String bench = Workspace.script("sample_bench.sv");
      String expected = Icarus.simulate(work, SOURCE + bench);
      assertThat(expected).doesNotContainIgnoringCase("x").hasLineCount(560);
      assertThat(Icarus.simulate(work, Cells.models() + FLOW.map(sample()).verilog() + bench))
          .isEqualTo(expected);
    }
  }

  /** The sample's longest path starts in the second TAU, of which only the interface is timed. */
  @Test
  void timesPathsThatLeaveARepeatedTau() {
    Timing timing = FLOW.time(sample(), FLOW.map(sample()), Map.of("all", "."));
    assertThat(timing.from()).startsWith("tau1/");
    assertThat(timing.to()).startsWith("y_");
    assertThat(timing.nanoseconds()).isBetween(4.0, 8.0);
    assertThat(timing.watts().get("all")).isBetween(0.001, 0.1);
  }

  @Test
  void aLateEnableOfAGatedClockSetsThePeriod() {
    Rtl rtl = Elaboration.of("", LateEnable::new);
    AsicFlow ungated = new AsicFlow(Cells.LIBRARY, SramTiming.DEFAULT, false);
    assertThat(period(FLOW, rtl)).isGreaterThan(1.5 * period(ungated, rtl));
  }

  @Test
  void timesAnSramWithTheStatedDelays() {
    AsicFlow flow = new AsicFlow(Cells.LIBRARY, new SramTiming(7, 2), false);
    assertThat(period(flow, Elaboration.of("", Chase::new))).isBetween(9.0, 9.5);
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
    private final Sig data = input("data", 4);

    Chase() {
      super("Chase", "An SRAM whose read data is its next address.");
    }

    @Override
    protected void build() {
      Sram sram = instance("sram", () -> new Sram(16, 4, false));
      sram.access(write.not(), sram.readData, write, data, data);
      output("at", 4).set(sram.readData);
    }
  }
}
