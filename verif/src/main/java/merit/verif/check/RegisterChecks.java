package merit.verif.check;

import static merit.verif.check.CheckFailure.requireEqual;
import static merit.verif.check.CheckFailure.requireWithin;

import java.util.Set;
import java.util.SplittableRandom;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Counter;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Device;
import merit.verif.cosim.Measurement;
import merit.verif.sim.ControlBus.Write;
import merit.verif.sim.Response;
import merit.verif.sim.RunPlan;
import merit.verif.sim.Simulator;

/** Compares the control port of an idle processor with the register map and with the bus. */
final class RegisterChecks {
  /** A write is performed a little after the port accepts it, which is when the bench counts. */
  private static final int START_CYCLES = 4;

  private final Simulator simulator;
  private final Device device;
  private final BuildConfig build;
  private final SplittableRandom random;

  RegisterChecks(CoSimulation rtl, Trial trial) {
    simulator = rtl.simulator();
    device = rtl.device();
    build = trial.build();
    random = new SplittableRandom(trial.conditions().seed());
  }

  void afterReset() {
    requireEqual("STATUS after a reset", device.status(), Set.of(Status.RESET));
    requireInterrupt(false);
    expect(Register.ID, Registers.ID_VALUE);
    for (int word = 0; word < Signature.WORDS; word++) {
      expect(Registers.BUILD.get(word), Signature.words(build).get(word));
    }
    expect(Register.CONTROL, 0);
    expect(Register.CYCLES_LOW, 0);
    expect(Register.READ_BEATS, 0);
    expect(Register.WRITE_BEATS, 0);
  }

  /** For a run that has been acknowledged. */
  void afterRun(Measurement run) {
    tryBadAccesses();
    requireEqual("STATUS after ACKNOWLEDGE", device.status(), Set.of());
    requireInterrupt(false);
    long cycles = read(Register.CYCLES_HIGH) << Integer.SIZE | read(Register.CYCLES_LOW);
    requireWithin("CYCLES", cycles, run.cycles() - START_CYCLES, run.cycles());
    expect(Register.READ_BEATS, (int) (run.readBytes() / simulator.busBytes()));
    expect(Register.WRITE_BEATS, (int) (run.writeBytes() / simulator.busBytes()));
  }

  void requireInterrupt(boolean high) {
    requireEqual("irq", simulator.run(RunPlan.forCycles(1)).interrupt(), high);
  }

  /** None of these may change anything. */
  private void tryBadAccesses() {
    int control = Register.CONTROL.address();
    requireRefused(new Write(control, Command.START.mask(), random.nextInt(0xf)));
    int readOnly = 4 * random.nextInt(Registers.DESCRIPTOR / 4);
    requireRefused(new Write(readOnly == control ? 0 : readOnly, Command.START.mask()));
    device.command(Command.ABORT);

    int firstFree = Register.values().length;
    int[] unmapped = {
      4 * random.nextInt(firstFree, Registers.COUNTERS / 4),
      Registers.COUNTERS
          + 4 * random.nextInt(Counter.values().length, Registers.COUNTER_STRIDE / 4),
      Counter.POINTS.address(build.taus()),
      Registers.DESCRIPTOR + 4 * random.nextInt(Layout.PAGE_WINDOW + Layout.PAGE_WORDS)
    };
    for (int address : unmapped) {
      requireEqual("the word at 0x%x".formatted(address), simulator.registers().read(address), 0);
    }
  }

  private void requireRefused(Write write) {
    requireEqual(
        "the response to " + write, simulator.registers().tryWrite(write), Response.SLVERR);
  }

  private void expect(Register register, int value) {
    requireEqual(register.name(), read(register), Integer.toUnsignedLong(value));
  }

  private long read(Register register) {
    return Integer.toUnsignedLong(simulator.registers().read(register.address()));
  }
}
