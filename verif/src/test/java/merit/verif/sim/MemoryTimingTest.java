package merit.verif.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import merit.sim.tool.Tool;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryTimingTest {
  private static final List<String> TRACES = List.of("T1", "T2", "T3", "T4", "T4b", "T5", "T6");

  @TempDir static Path folder;
  @AutoClose private final Simulator simulator = CopyEngine.open(MemoryModel.ideal());

  @BeforeAll
  static void buildTraceFeeder() throws IOException {
    for (String name : List.of("ddr3_traces.cpp", "ddr3.h", "ddr3_channel.h", "ddr3_queue.h")) {
      CopyEngine.write(folder.resolve(name), CopyEngine.resource(name));
    }
    Files.write(
        folder.resolve("failure.h"), IOUtils.resourceToByteArray("/merit/sim/model/failure.h"));
    Tool.CXX.run(
        folder, List.of("-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", "ddr3_traces.cpp"));
  }

  /** The expected shares of peak were measured with Ramulator; see docs/simulation.md. */
  @ParameterizedTest
  @CsvSource({
    "64, 1, 97.48 97.21 75.89 90.15 70.29 96.81 64.55",
    "64, 2, 97.49 97.23 75.83 90.39 70.26 96.28 63.09",
    "8, 1, 97.47 97.19 76.58 91.00 70.77 77.59 95.97",
    "8, 2, 97.47 97.19 76.37 91.00 70.47 95.76 95.09",
    "16, 1, 97.47 97.19 76.44 91.02 70.77 93.85 95.22"
  })
  void ddr3IsWithinThreePointsOfTheReference(String bits, String channels, String shares) {
    Map<String, Double> measured =
        new Tool(folder.resolve("a.out").toString(), "g++")
            .run(folder, List.of(bits, channels))
            .lines()
            .map(line -> line.split(" ", 2))
            .collect(Collectors.toMap(row -> row[0], row -> Double.valueOf(row[1])));
    String[] expected = shares.split(" ", -1);
    for (int i = 0; i < TRACES.size(); i++) {
      assertThat(measured.get(TRACES.get(i)))
          .as(TRACES.get(i))
          .isCloseTo(Double.valueOf(expected[i]), within(3.0));
    }
    assertThat(measured)
        .containsAllEntriesOf(Map.of("open", 16.0, "closed", 27.0, "conflict", 38.0));
  }

  @ParameterizedTest
  @CsvSource({"8, 1", "8, 2", "16, 1", "32, 1"})
  void ddr3StreamsNearItsPeakThroughAxi(int bits, int channels) {
    var ddr3 = new MemoryModel.Ddr3(bits, channels);
    double bytesPerCycle = 2000 * 16 * 16.0 / readCycles(ddr3, 2000, 16);
    assertThat(bytesPerCycle / ddr3.peakBytesPerCycle()).isBetween(0.95, 0.98);
  }

  @Test
  void ddr3WritesOnlyTheBurstsThatHaveAStrobe() {
    // On one 8-bit channel a beat is two DRAM bursts: 4 to copy it, 3 if half is left out.
    // Fewer writes also turn the bus round less often.
    assertThat((double) copyCycles(8) / copyCycles(0)).isBetween(0.65, 0.80);
    assertThat(copyCycles(7)).isEqualTo(copyCycles(0));
  }

  @Test
  void idealMovesOneBeatACycleAfterItsLatency() {
    long one = readCycles(MemoryModel.ideal(), 1, 1);
    // One cycle each to start, to ask, to answer and to raise the interrupt.
    assertThat(one).isEqualTo(4);
    assertThat(readCycles(MemoryModel.ideal(), 100, 16)).isEqualTo(one + 1599);
    assertThat(readCycles(new MemoryModel.Ideal(100), 4, 16)).isEqualTo(one + 100 + 63);
  }

  @Test
  void ddr3AddsItsLatencyOnceForEachRoundOfOutstandingBursts() {
    long one = readCycles(MemoryModel.ddr3(), 1, 1);
    assertThat(readCycles(new MemoryModel.Ddr3(8, 2, 40, 64), 1, 1)).isEqualTo(one + 40);
    long copy = cycles(MemoryModel.ddr3(), 1, 1, CopyEngine.READ_ONLY, 0);
    assertThat(cycles(new MemoryModel.Ddr3(8, 2, 40, 64), 1, 1, CopyEngine.READ_ONLY, 0))
        .isEqualTo(copy + 80);
    assertThat(readCycles(new MemoryModel.Ddr3(8, 2, 100, 2), 8, 1)).isBetween(400L, 400 + 5 * one);
    assertThat(readCycles(new MemoryModel.Ideal(100, 2), 8, 1)).isBetween(400L, 420L);
  }

  @Test
  void onlyJitterInterleavesBursts() {
    int interleaved = 0;
    for (int seed = 0; seed < 5; seed++) {
      simulator.setMemoryModel(MemoryModel.jitter(), seed);
      CopyEngine.prepare(simulator, 50, 8);
      CopyEngine.run(simulator);
      interleaved += simulator.registers().read(CopyEngine.INTERLEAVED);
    }
    assertThat(interleaved).isGreaterThan(100);
    readCycles(MemoryModel.ddr3(), 50, 8);
    assertThat(simulator.registers().read(CopyEngine.INTERLEAVED)).isZero();
  }

  private long readCycles(MemoryModel model, int bursts, int beats) {
    return cycles(model, bursts, beats, CopyEngine.READ_ONLY, 1);
  }

  private long copyCycles(int skippedBytes) {
    return cycles(new MemoryModel.Ddr3(8, 1), 500, 16, CopyEngine.SKIPPED_BYTES, skippedBytes);
  }

  private long cycles(MemoryModel model, int bursts, int beats, int register, int value) {
    simulator.restart(model, 0);
    CopyEngine.prepare(simulator, bursts, beats);
    simulator.registers().write(register, value);
    return CopyEngine.run(simulator).cycles();
  }
}
