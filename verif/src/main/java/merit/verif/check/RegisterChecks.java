package merit.verif.check;

import static merit.verif.check.CheckFailure.requireEqual;
import static merit.verif.check.CheckFailure.requireWithin;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Feature;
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
import merit.verif.sim.AddressRange;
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

  RegisterChecks(CoSimulation rtl, long seed) {
    simulator = rtl.simulator();
    device = rtl.device();
    build = rtl.build();
    random = new SplittableRandom(seed);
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
    expect(Register.KERNELS, 0);
    expectBus(false, Bus.DEFAULT_ATTRIBUTES, 0, -1);
  }

  /** Sets any attributes and the smallest window around these ranges, and often locks them. */
  void setBus(List<AddressRange> ranges) {
    int attributes = random.nextInt(1 << Bus.attributeBits(build));
    long first = ranges.stream().map(AddressRange::start).min(Long::compareUnsigned).orElse(0L);
    long last = ranges.stream().map(r -> r.end() - 1).max(Long::compareUnsigned).orElse(0L);
    simulator.registers().write(Register.ATTRIBUTES.address(), attributes);
    simulator.memory().expectAttributes(attributes);
    device.setWindow(first, last);
    boolean locked = random.nextBoolean();
    if (locked) {
      device.command(Command.LOCK);
      for (Register setting : EnumSet.range(Register.ATTRIBUTES, Register.WINDOW_LAST_HIGH)) {
        requireRefused(new Write(setting.address(), random.nextInt()));
      }
    }
    expectBus(locked, attributes, first, last);
  }

  /** As another kernel's descriptor may leave it. CLEAR must turn it back. */
  void turnToAnyPage() {
    simulator
        .registers()
        .write(
            Registers.descriptorWord(Layout.PAGE.word()),
            Layout.PAGE.place(random.nextInt(1 << Layout.PAGE.width())));
  }

  private void expectBus(boolean locked, int attributes, long first, long last) {
    expect(
        Register.BUS,
        Bus.ADDRESS_BITS.place(build.addressBits())
            | Bus.HAS_QOS.place(build.get(Feature.QOS))
            | Bus.LOCKED.place(locked ? 1 : 0));
    expect(Register.ATTRIBUTES, attributes);
    long pages = (-1L >>> (Long.SIZE - build.addressBits())) & (-1L << Bus.PAGE_BITS);
    expect(Register.WINDOW_FIRST_LOW, (int) (first & pages));
    expect(Register.WINDOW_FIRST_HIGH, (int) ((first & pages) >>> Integer.SIZE));
    expect(Register.WINDOW_LAST_LOW, (int) (last & pages));
    expect(Register.WINDOW_LAST_HIGH, (int) ((last & pages) >>> Integer.SIZE));
  }

  /** For a run that has been acknowledged. */
  void afterRun(Measurement run) {
    tryBadAccesses();
    requireEqual("STATUS after ACKNOWLEDGE", device.status(), Set.of());
    requireInterrupt(false);
    long cycles = read(Register.CYCLES_HIGH) << Integer.SIZE | read(Register.CYCLES_LOW);
    requireWithin("CYCLES", cycles, run.cycles() - START_CYCLES, run.cycles());
    expect(Register.KERNELS, 1);
    expect(Register.BASE, 0);
    expect(Register.START_LIST, 0);
    expect(Register.READ_BEATS, (int) (run.readBytes() / simulator.busBytes()));
    expect(Register.WRITE_BEATS, (int) (run.writeBytes() / simulator.busBytes()));
  }

  void requireInterrupt(boolean high) {
    requireEqual("irq", simulator.run(RunPlan.forCycles(1)).interrupt(), high);
  }

  /** None of these may change anything. */
  private void tryBadAccesses() {
    int control = Register.CONTROL.address();
    requireRefused(new Write(control, Command.START.mask(), random.nextInt(1, 0xf)));
    int anywhere = 4 * random.nextInt(1 << (Registers.ADDRESS_BITS - 2));
    simulator.registers().write(List.of(new Write(control, -1, 0), new Write(anywhere, -1, 0)));
    List<Register> readOnly = List.of(Register.ID, Register.STATUS, Register.KERNELS, Register.BUS);
    requireRefused(new Write(readOnly.get(random.nextInt(readOnly.size())).address(), -1));
    int afterSegments = Registers.SEGMENTS + (build.hasSegments() ? Long.BYTES * Bus.SEGMENTS : 0);
    requireRefused(new Write(4 * random.nextInt(afterSegments / 4, Registers.DESCRIPTOR / 4), -1));
    device.command(Command.ABORT);

    int firstFree = Register.values().length;
    int[] unmapped = {
      4 * random.nextInt(firstFree, Registers.COUNTERS / 4),
      Registers.COUNTERS
          + 4 * random.nextInt(Counter.values().length, Registers.COUNTER_STRIDE / 4),
      Counter.POINTS.address(build.taus()),
      Registers.descriptorWord(random.nextInt(Layout.PAGE_WINDOW + Layout.PAGE_WORDS))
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
