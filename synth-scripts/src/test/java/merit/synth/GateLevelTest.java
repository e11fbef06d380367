package merit.synth;

import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.synth.asic.AsicFlow;
import merit.synth.asic.SramTiming;
import merit.synth.liberty.Library;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Takes minutes, so it runs from {@code make synth-gates}. */
@EnabledIfSystemProperty(named = "synth.gates", matches = "true")
class GateLevelTest {
  @Test
  void theMappedNetlistRunsAKernel() {
    Library library = Library.standard();
    Rtl rtl = Generator.generate(FourStateTest.SMALL);
    String netlist = new AsicFlow(library, SramTiming.DEFAULT, true).map(rtl).verilog();
    FourStateTest.mixedKernel(FourStateTest.SMALL)
        .check(Cells.models(library) + netlist + Icarus.standIns(rtl));
  }
}
