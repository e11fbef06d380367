package merit.synth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructureTest {
  @ParameterizedTest
  @CsvSource({"SINGLE, 2, 4, 64", "DUAL, 1, 4, 256"})
  void theProcessorHasNoLatchLoopOrThroughPath(
      BuildConfig.Sram sram, int taus, int lanes, int axiBits) {
    BuildConfig build =
        BuildConfig.builder().sram(sram).taus(taus).lanes(lanes).axiBits(axiBits).build();
    assertThat(Structure.of(Generator.generate(build)))
        .isEqualTo(new Structure(List.of(), List.of(), List.of()));
  }

  @Test
  void findsALatch() {
    assertThatThrownBy(() -> faulty("always @* if (valid) kept = state;").require())
        .hasMessageContaining("a latch, at ")
        .hasMessageContaining("kept");
  }

  @Test
  void findsALoopThroughAModule() {
    assertThatThrownBy(
            () ->
                faulty("wire ring; Flip flip (ring & state, ring); assign kept = ring;").require())
        .hasMessageContaining("a combinational loop")
        .hasMessageContaining("flip.y");
  }

  @Test
  void findsAPathFromValidToReadyThroughAModule() {
    assertThatThrownBy(() -> faulty("Flip flip (valid, kept);").require())
        .hasMessageContaining("from an input to an output, at ready");
  }

  private static Structure faulty(String fault) {
    String design =
        """
        module Flip (input a, output y);
          assign y = !a;
        endmodule
        module Faulty (input aclk, valid, output ready);
          logic state, kept;
          always @(posedge aclk) state <= valid;
          %s
          assign ready = state & kept;
        endmodule
        """;
    return Structure.of(new Rtl(Map.of("Faulty", design.formatted(fault))));
  }
}
