package merit.verif.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.contract.BuildConfig;
import merit.verif.sim.MemoryModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunPageTest {
  /** 1,000 cycles, in which the paper's DRAM can move 8,000 bytes, and the bus 16,000 each way. */
  private final Map<String, Object> report =
      new HashMap<>(Map.of("cycles", 1000, "operations", 64_000, "alus", 128, "mismatches", 0));

  private String page(MemoryModel memory) {
    return new RunPage(BuildConfig.defaults(), memory).html("merit", report, List.of(), List.of());
  }

  private String page() {
    return page(MemoryModel.ddr3());
  }

  @ParameterizedTest
  @CsvSource({
    "850, waitingForRead0, 7000, The ALUs, 85.0",
    "600, waitingForRead1, 7000, Memory bandwidth, 35.0",
    "600, waitingForRead0, 1000, Fetching the inputs, 35.0",
    "600, waitingForWrite, 7000, Memory bandwidth, 35.0",
    "600, waitingForWrite, 1000, Writing the outputs, 35.0",
    "300, extraInstructions, 7000, The length of the program, 65.0",
    "300, maskedLanes, 1000, A shape that does not fill the lanes, 65.0",
    "700, waitingForBank, 1000, Single-port SRAM, 25.0"
  })
  void namesTheLimit(int issuing, String loss, int bytes, String limit, String percent) {
    report.put("tauCycles", Map.of("issuing", issuing, loss, 950 - issuing, "idle", 50));
    report.put("dramReadBytes", bytes);
    assertThat(page()).contains(limit + "</strong><br>" + percent + " % of the cycles");
  }

  @Test
  void onlyDramSharesItsBandwidthBetweenReadsAndWrites() {
    report.putAll(Map.of("dramReadBytes", 4000, "dramWriteBytes", 2000));
    assertThat(page()).contains("ran at 75.0 % of its peak");
    assertThat(page(MemoryModel.ideal())).contains("ran at 25.0 % of its peak");
  }

  @Test
  void aBuildWithoutCountersSaysSo() {
    assertThat(page()).contains("Not known", "--counters yes").doesNotContain("<svg", "NaN");
  }

  @Test
  void aDenseBuildIsMeasuredAgainstItsMacs() {
    report.put("tauCycles", Map.of("issuing", 900, "idle", 100));
    assertThat(page()).contains("50.0 % of the build's 128 ALUs").doesNotContain("unused");
    report.put("macs", 512);
    assertThat(page()).contains("12.5 % of the build's 512 8-bit MACs", "went unused");
  }

  @Test
  void onlyAComparisonWithNoDifferenceIsAMatch() {
    assertThat(page()).contains(">Match<");
    report.put("mismatches", 1200);
    assertThat(page()).contains(">Mismatch<", "golden model: 1,200").doesNotContain(">Match<");
    report.keySet().removeAll(List.of("mismatches", "cycles"));
    assertThat(page()).contains("Not compared", "Not measured").doesNotContain(">Match<");
  }

  @Test
  void layersAreDrawnToScaleByCyclesOrElseByOperations() {
    report.put(
        "layers",
        List.of(
            Map.of("name", "first", "cycles", 250, "operations", 500),
            Map.of("name", "<b>", "cycles", 750, "operations", 100)));
    assertThat(page())
        .contains("<strong>&lt;b&gt;</strong><br>It took 75.0 %")
        .containsSubsequence(">first<", "width=\"170.0\"", "width=\"510.0\"")
        .doesNotContain("<b>");
    report.remove("cycles");
    assertThat(page()).containsSubsequence(">first<", "width=\"510.0\"", "width=\"102.0\"");
  }
}
