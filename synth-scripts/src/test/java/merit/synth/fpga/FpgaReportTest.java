package merit.synth.fpga;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.core.Sig;
import merit.ref.ToolException;
import merit.synth.CellCounts;
import merit.synth.Hierarchy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FpgaReportTest {
  /** Two banks of the kind under test, a partial-sum SRAM and a multiplier. */
  private static final class Sample extends Component {
    private final Sig write = input("write", 1);
    private final Sig address = input("address", 8);
    private final Sig data = input("data", 16);

    Sample() {
      super("Sample", "SRAMs and a multiplier.");
    }

    @Override
    protected void build() {
      Sig product = bank("single", 128, false).timesSigned(bank("dual", 256, true));
      output("y", 32).set(delayed("result", product.xor(bank("sums", 80, false))));
    }

    private Sig bank(String name, int words, boolean dualPort) {
      Sram sram = instance(name, () -> new Sram(words, 16, dualPort));
      int bits = sram.readAddress.width();
      sram.access(write.not(), address.resize(bits), write, data.resize(bits), data);
      return sram.readData;
    }
  }

  @ParameterizedTest
  @CsvSource({"XILINX", "ECP5"})
  void sramsLandInRamAndMultipliersInDsps(Family family) {
    Map<String, Object> figures = FpgaReport.of(Elaboration.of("", Sample::new), family).figures();
    assertThat(figures)
        .containsEntry("srams", 3L)
        .containsEntry("sramsInRam", 3L)
        .containsEntry("multipliers", 1L)
        .containsEntry("multipliersInDsps", 1L)
        .containsEntry("dsps", 1L)
        .doesNotContainEntry("luts", 0L)
        .doesNotContainEntry("flipFlops", 0L)
        .doesNotContainEntry("ramLuts", 0L)
        .containsEntry("blockRams", 2L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | no statistics of Sample",
        "LUT6 1 | cannot read",
        "{'modules': {'Sample': {'num_cells_by_type': {'LUT9': 4}}}} | no LUT",
        "{'modules': {'Sample': {'num_cells_by_type': {'LUT6': {}}}}} | no count of LUT6",
        "{'modules': {'Sample': {'num_cells_by_type': {'LUT6': 4, '$add': 1}}}} | $add unmapped"
      })
  void anImplausibleResultFails(String json, String cause) {
    Hierarchy design = new Hierarchy(new Rtl(Map.of("Sample", "")));
    assertThatThrownBy(
            () ->
                new FpgaReport(Family.XILINX, design, new CellCounts(json.replace('\'', '"')), ""))
        .isInstanceOf(ToolException.class)
        .hasMessageContaining(cause);
  }
}
