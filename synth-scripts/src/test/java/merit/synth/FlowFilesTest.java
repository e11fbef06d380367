package merit.synth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import merit.sim.tool.Tool;
import merit.synth.liberty.Library;
import org.junit.jupiter.api.Test;

class FlowFilesTest {
  @Test
  void listsEverySramShapeWithItsCount() {
    BuildConfig build =
        BuildConfig.builder().taus(3).lanes(4).accBits(16).sram(BuildConfig.Sram.DUAL).build();
    Map<String, String> files = FlowFiles.of(Generator.generate(build, Generator.Top.MERIT, "a_"));
    assertThat(files.getOrDefault(FlowFiles.SRAM_LIST, "").lines().skip(1))
        .hasSize(19)
        .contains(
            "module,ports,words,width,instances",
            "a_Sram1p_256x16,1RW,256,16,9",
            "a_Sram1p_192x32,1RW,192,32,1",
            "a_Sram1p_80x16,1RW,80,16,12",
            "a_Sram2p_128x16,1R1W,128,16,12",
            "a_Sram2p_256x16,1R1W,256,16,12");
    assertThat(files.get(FlowFiles.CONSTRAINTS))
        .contains("[get_ports aclk]", "  aresetn\n", "  m_axi_rdata[*]\n")
        .doesNotContain("  aclk\n", "irq");
  }

  @Test
  void aTopWithNoRegisterGetsAVirtualClock() {
    Rtl butterfly = Generator.generate(BuildConfig.defaults(), Generator.Top.BUTTERFLY, "");
    assertThat(FlowFiles.constraints(butterfly))
        .contains("create_clock -name aclk -period $period\n");
  }

  @Test
  void thePeriodIsInNanosecondsOnALibraryInPicoseconds() {
    Rtl top = new Rtl(Map.of("Top", "  input wire aclk,\n  input wire a,"));
    try (Workspace work = new Workspace()) {
      work.write("cells.lib", Library.generic().text().replace("1ns", "1ps"));
      work.write(
          "top.v",
          "module Top (aclk, a, y); input aclk, a; output y; DFF r (.CLK(aclk), .D(a), .Q(y)); endmodule");
      work.write("merit.sdc", FlowFiles.constraints(top));
      work.write(
          "run.tcl",
          """
          read_liberty cells.lib; read_verilog top.v; link_design Top; read_sdc merit.sdc
          puts [format %.1e [[get_clocks aclk] period]]
          """);
      assertThat(work.run(Tool.STA, "-no_init", "-no_splash", "-exit", "run.tcl"))
          .isEqualTo("2.5e-09\n");
    }
  }
}
