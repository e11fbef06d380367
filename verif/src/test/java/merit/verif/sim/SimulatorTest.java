package merit.verif.sim;

import static merit.verif.sim.CopyEngine.SOURCE;
import static merit.verif.sim.CopyEngine.TARGET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import merit.ref.BadInputException;
import merit.ref.ToolException;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import merit.verif.sim.ControlBus.Write;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
  @AutoClose private final Simulator simulator = CopyEngine.open(MemoryModel.ideal());
  private final SimulatedMemory memory = simulator.memory();
  private final ControlBus registers = simulator.registers();

  @ParameterizedTest
  @ValueSource(strings = {"ideal", "jitter", "ddr3"})
  void copiesAndCountsTraffic(String model) {
    for (int seed = 0; seed < 200; seed++) {
      simulator.restart(MemoryModel.named(model), seed);
      int bursts = 1 + seed % 23;
      byte[] data = CopyEngine.prepare(simulator, bursts, 1 << seed % 5);
      int bytes = data.length;
      memory.allow(
          List.of(new AddressRange(SOURCE, bytes)), List.of(new AddressRange(TARGET, bytes)));
      assertThat(CopyEngine.run(simulator).interrupt()).isTrue();
      assertThat(memory.readBytes(TARGET, bytes)).isEqualTo(data);
      assertThat(memory.traffic()).isEqualTo(new Traffic(bytes, bytes, bytes, bursts, bursts, 0));
      assertThat(registers.readAll(CopyEngine.BEATS_READ, CopyEngine.BEATS_WRITTEN))
          .containsExactly(bytes / 16, bytes / 16);
    }
  }

  @Test
  void cyclesRunFromTheStartWriteToTheInterruptEvenWhenPolling() {
    for (int seed = 0; seed < 20; seed++) {
      simulator.restart(MemoryModel.jitter(), seed);
      CopyEngine.prepare(simulator, 64, 8);
      var polled = List.of(CopyEngine.CYCLES, CopyEngine.BEATS_READ);
      RunResult result = CopyEngine.run(simulator, CopyEngine.TO_END.polling(100, polled));
      // The engine starts one cycle after it accepts the write.
      assertThat(result.cycles()).isEqualTo(registers.read(CopyEngine.CYCLES) + 1);
      assertThat(result.samples()).hasSizeGreaterThan(3);
      assertThat(result.samples().stream().map(sample -> sample.values().get(1)).toList())
          .isSorted();
    }
  }

  @Test
  void samplesAreTakenAtTheGivenInterval() {
    CopyEngine.prepare(simulator, 64, 16);
    var plan = RunPlan.forCycles(500).polling(100, List.of(CopyEngine.CYCLES));
    RunResult result = CopyEngine.run(simulator, plan);
    assertThat(result.interrupt()).isFalse();
    assertThat(result.samples())
        .map(RunResult.Sample::cycle)
        .containsExactly(102L, 202L, 302L, 402L, 502L);
    assertThat(result.samples())
        .allMatch(sample -> sample.values().equals(List.of((int) sample.cycle() - 1)));
  }

  @Test
  void theSeedAloneDecidesInitialStateAndTiming() {
    var outcomes = new ArrayList<List<Object>>();
    for (long seed : new long[] {0, 1, 2, 0}) {
      simulator.restart(MemoryModel.jitter(), seed);
      int[] unreset = registers.readAll(CopyEngine.UNRESET, CopyEngine.SPARE);
      String noise = Arrays.toString(memory.readBytes(12345, 8));
      CopyEngine.prepare(simulator, 100, 4);
      outcomes.add(List.of(unreset[0], unreset[1], noise, CopyEngine.run(simulator).cycles()));
    }
    assertThat(outcomes.get(3)).isEqualTo(outcomes.get(0));
    for (int fact = 0; fact < 4; fact++) {
      var seen = new HashSet<Object>();
      for (List<Object> outcome : outcomes) {
        seen.add(outcome.get(fact));
      }
      assertThat(seen).hasSize(3);
    }
  }

  @ParameterizedTest
  @EnumSource
  void movesTensorsAcrossPagesAndChunks(ElementType type) {
    Tensor tensor = Tensor.random(List.of(700_001), type, 3);
    byte[] bytes = tensor.toBytes();
    long address = (1L << 32) - bytes.length;
    memory.write(address, tensor);
    assertThat(memory.read(address, tensor.shape(), type)).isEqualTo(tensor);
    memory.fill(new AddressRange(address + 1, 2), (byte) -3);
    assertThat(memory.readBytes(address, 4))
        .containsExactly(bytes[0], (byte) -3, (byte) -3, bytes[3]);
    assertThatThrownBy(() -> memory.write(address + 1, tensor)).hasMessageContaining("do not fit");
  }

  @Test
  void registersHonourStrobesAndReportRefusals() {
    registers.write(
        List.of(new Write(CopyEngine.SPARE, 0x81223344), new Write(CopyEngine.SPARE, -1, 0b0100)));
    assertThat(registers.read(CopyEngine.SPARE)).isEqualTo(0x81ff3344);
    assertThat(registers.tryWrite(new Write(CopyEngine.UNMAPPED, 1))).isEqualTo(Response.SLVERR);
    assertThat(registers.tryRead(CopyEngine.UNMAPPED).response()).isEqualTo(Response.DECERR);
    assertThatThrownBy(() -> registers.read(CopyEngine.UNMAPPED))
        .hasMessage("the read of register 0x40 was refused with DECERR");
    assertThatThrownBy(() -> registers.read(0x1000)).hasMessageContaining("outside the control");
  }

  @Test
  void injectedErrorsHitOnlyTheirTransfers() {
    byte[] data = CopyEngine.prepare(simulator, 8, 1);
    memory.fill(new AddressRange(TARGET, data.length), (byte) 0);
    memory.failReads(BusError.inRange(new AddressRange(SOURCE + 15, 2)));
    memory.failWrites(BusError.onBurst(8));
    CopyEngine.run(simulator);
    assertThat(registers.read(CopyEngine.ERRORS)).isEqualTo(3);
    assertThat(memory.traffic().errors()).isEqualTo(3);
    assertThat(memory.readBytes(TARGET + 16, 16)).isNotEqualTo(Arrays.copyOfRange(data, 16, 32));
    assertThat(memory.readBytes(TARGET + 32, 80)).isEqualTo(Arrays.copyOfRange(data, 32, 112));
    assertThat(memory.readBytes(TARGET + 112, 16)).containsOnly(0);

    CopyEngine.prepare(simulator, 8, 16);
    memory.failReads(BusError.onBurst(3));
    memory.failWrites(BusError.inRange(new AddressRange(TARGET + 255, 2)));
    CopyEngine.run(simulator);
    assertThat(registers.read(CopyEngine.ERRORS)).isEqualTo(3);
    memory.failWrites(BusError.NONE);
    CopyEngine.run(simulator);
    assertThat(registers.read(CopyEngine.ERRORS)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ideal", "jitter", "ddr3"})
  void runsCorrectlyAfterAResetInMidRun(String model) {
    for (int cut = 5; cut < 300; cut += 13) {
      simulator.restart(MemoryModel.named(model), cut);
      CopyEngine.prepare(simulator, 200, 8);
      assertThat(CopyEngine.run(simulator, RunPlan.forCycles(cut)).interrupt()).isFalse();
      simulator.reset(1);
      byte[] data = CopyEngine.prepare(simulator, 9, 4);
      CopyEngine.run(simulator);
      assertThat(memory.readBytes(TARGET, data.length)).isEqualTo(data);
    }
  }

  @Test
  void reportsProgressAndStopsWhenTheThreadIsInterrupted() {
    var heard = new ArrayList<Long>();
    simulator.onProgress(
        cycles -> {
          heard.add(cycles);
          Thread.currentThread().interrupt();
        });
    assertThatThrownBy(() -> simulator.run(RunPlan.forCycles(Long.MAX_VALUE)))
        .isInstanceOf(ToolException.class)
        .hasMessageContaining("interrupted");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(heard).singleElement().matches(cycles -> cycles > 0);
  }

  @Test
  void replayCoversTheCyclesOfTheWorkload() {
    HarnessCost cost =
        simulator.measure(
            MemoryModel.ddr3(),
            5,
            running -> {
              CopyEngine.prepare(running, 100, 16);
              CopyEngine.run(running, RunPlan.forCycles(3000));
            });
    assertThat(cost.cycles()).isBetween(3000L, 3100L);
    assertThat(cost.bareNanos()).isPositive();
  }

  @Test
  void refusesMemoryModelsThatDoNotExist() {
    assertThatThrownBy(() -> MemoryModel.named("ddr4")).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> new MemoryModel.Ddr3(12, 1)).hasMessageContaining("not 12");
    assertThatThrownBy(() -> new MemoryModel.Ddr3(8, 3)).hasMessageContaining("not 3");
    assertThatThrownBy(() -> new MemoryModel.Ideal(-1)).hasMessageContaining("negative");
  }
}
