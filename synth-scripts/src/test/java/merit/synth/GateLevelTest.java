package merit.synth;

import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.synth.asic.AsicFlow;
import merit.synth.asic.SramTiming;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Takes minutes, so it runs from {@code make synth-gates}. */
@EnabledIfSystemProperty(named = "synth.gates", matches = "true")
class GateLevelTest {
  @Test
  void theMappedNetlistRunsAKernel() {
    Rtl rtl = Generator.generate(FourStateTest.SMALL);
    String netlist = new AsicFlow(Cells.LIBRARY, SramTiming.DEFAULT, true).map(rtl).verilog();
    FourStateTest.mixedKernel(FourStateTest.SMALL)
        .check(Cells.models() + netlist + Icarus.standIns(rtl));
  }
}
