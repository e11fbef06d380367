package merit.verif.sim;

import static merit.verif.sim.CopyEngine.SOURCE;
import static merit.verif.sim.CopyEngine.TARGET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import merit.sim.model.SimulationFailure;
import merit.sim.model.SimulationFailure.Kind;
import merit.verif.sim.CopyEngine.Fault;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that each check of the bench can fail. */
class BusChecksTest {
  @AutoClose private final Simulator simulator = CopyEngine.open(MemoryModel.ideal());

  @ParameterizedTest
  @CsvSource({
    "AR_DROPS, PROTOCOL, m_axi_arvalid fell before m_axi_arready",
    "AR_CHANGES, PROTOCOL, payload changed while m_axi_arvalid",
    "AW_DROPS, PROTOCOL, m_axi_awvalid fell",
    "AW_CHANGES, PROTOCOL, payload changed while m_axi_awvalid",
    "W_DROPS, PROTOCOL, m_axi_wvalid fell",
    "W_CHANGES, PROTOCOL, payload changed while m_axi_wvalid",
    "NO_WLAST, PROTOCOL, wlast is 0 on beat 4 of 4",
    "EARLY_WLAST, PROTOCOL, wlast is 1 on beat 1 of 4",
    "WRAP_BURST, PROTOCOL, is not an INCR burst",
    "NARROW_BURST, PROTOCOL, is not of full bus width",
    "EXCLUSIVE, PROTOCOL, is exclusive",
    "RESERVED_CACHE, PROTOCOL, has another cache type",
    "PRIVILEGED, PROTOCOL, has other protection bits",
    "EARLY_IRQ, PROTOCOL, irq rose with 0 reads and",
    "VALID_IN_RESET, PROTOCOL, m_axi_arvalid is high in reset",
    "B_IN_RESET, PROTOCOL, s_axi_bvalid is high in reset",
    "THROUGH_PATH, PROTOCOL, an output changed between clock edges",
    "POISON, ASSERTION, RTL assertion failed at Tau.sv:13: in CopyEngine.writer.Tau: a poisoned beat",
    "NEVER_READY, HANG, no bus transfer for 2000 cycles",
    "W_WAITS_FOR_AW, HANG, aw 1/0",
    "AW_WAITS_FOR_W, HANG, w 1/0",
    "STRAY_B, PROTOCOL, s_axi_bvalid is high without",
    "STRAY_R, PROTOCOL, s_axi_rvalid is high without",
    "R_CHANGES, PROTOCOL, payload changed while s_axi_rvalid",
    "B_DROPS, PROTOCOL, s_axi_bvalid fell",
    "EXOKAY, PROTOCOL, EXOKAY",
    "DEAF, HANG, no answer in 10000 cycles to the read of register 0x28"
  })
  void jitterExposes(Fault fault, Kind kind, String message) {
    var failures = new ArrayList<SimulationFailure>();
    for (int seed = 0; seed < 20; seed++) {
      simulator.restart(MemoryModel.jitter(), seed);
      CopyEngine.prepare(simulator, 40, 4);
      try {
        fault.plant(simulator);
        CopyEngine.run(simulator);
        simulator.registers().readAll(CopyEngine.ERRORS, CopyEngine.CYCLES);
        simulator.reset(2);
      } catch (SimulationFailure failure) {
        failures.add(failure);
      }
    }
    assertThat(failures)
        .isNotEmpty()
        .allSatisfy(failure -> assertThat(failure).hasMessageContaining(message))
        .allMatch(failure -> failure.kind() == kind);
  }

  @ParameterizedTest
  @CsvSource({
    "0xff0, 0, the read of 2 beats at 0xff0 crosses a 4 KB boundary",
    "0, 0x1ff0, the write of 2 beats at 0x1ff0 crosses a 4 KB boundary",
    "0x8, 0, the read of 2 beats at 0x8 is not aligned"
  })
  void refusesABadAddress(long source, long target, String message) {
    CopyEngine.configure(simulator, source, target, 1, 2);
    assertThatThrownBy(() -> CopyEngine.run(simulator)).hasMessageContaining(message);
    assertThatThrownBy(() -> simulator.registers().read(0)).hasMessageContaining("needs a reset");
  }

  @Test
  void readsMayTouchOnlyTheBusLinesOfTheInputs() {
    copyWithin(List.of(new AddressRange(SOURCE + 15, 18)), List.of(AddressRange.ALL), 0);
    assertThatThrownBy(() -> copyReading(new AddressRange(SOURCE + 15, 17)))
        .hasMessageContaining("leaves the inputs at 0x10020");
    assertThatThrownBy(() -> copyReading(new AddressRange(SOURCE + 16, 32)))
        .hasMessageContaining("leaves the inputs at 0x10000");
  }

  @Test
  void writesAreCheckedToTheByte() {
    List<AddressRange> strobed =
        List.of(
            new AddressRange(TARGET + 32, 15),
            new AddressRange(TARGET, 15),
            new AddressRange(TARGET + 16, 7),
            new AddressRange(TARGET + 23, 8));
    copyWithin(List.of(AddressRange.ALL), strobed, 1);
    assertThat(simulator.memory().readBytes(TARGET + 15, 1)).containsExactly(77);
    assertThatThrownBy(() -> copyWithin(List.of(AddressRange.ALL), strobed, 0))
        .hasMessageContaining("the write to byte 0xf000000f is outside the outputs");
  }

  @Test
  void registersCanBeReadAfterTheCycleLimit() {
    CopyEngine.prepare(simulator, 100, 16);
    assertThatThrownBy(() -> CopyEngine.run(simulator, RunPlan.toInterrupt(1000, 50)))
        .hasMessageContaining("no interrupt within the limit of 50 cycles");
    assertThat(simulator.registers().read(CopyEngine.CYCLES)).isEqualTo(51);
    assertThatThrownBy(() -> simulator.setMemoryModel(MemoryModel.ddr3(), 0))
        .hasMessageContaining("in use");
  }

  private void copyReading(AddressRange range) {
    copyWithin(List.of(range), List.of(AddressRange.ALL), 0);
  }

  private void copyWithin(List<AddressRange> reads, List<AddressRange> writes, int skippedBytes) {
    simulator.restart(MemoryModel.ideal(), 0);
    simulator.memory().fill(new AddressRange(TARGET, 48), (byte) 77);
    CopyEngine.prepare(simulator, 1, 3);
    simulator.registers().write(CopyEngine.SKIPPED_BYTES, skippedBytes);
    simulator.memory().allow(reads, writes);
    CopyEngine.run(simulator);
  }
}
