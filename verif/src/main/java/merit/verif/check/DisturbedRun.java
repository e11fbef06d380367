package merit.verif.check;

import static merit.verif.check.CheckFailure.requireEqual;
import static merit.verif.check.CheckFailure.requireWithin;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import merit.ref.contract.Bus;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Device;
import merit.verif.sim.AddressRange;
import merit.verif.sim.BusError;
import merit.verif.sim.ControlBus.Write;
import merit.verif.sim.Response;
import merit.verif.sim.SimulatedMemory;
import merit.verif.sim.Simulator;
import merit.verif.sim.Traffic;

/**
 * Runs a kernel or a list into a {@link Disturbance}. The status must say what happened, and a run
 * that claims to be whole must have the right result.
 */
final class DisturbedRun {
  /** What a halt may find queued for the bus, and start in the cycles that it takes to arrive. */
  private static final int BURSTS_AFTER_ABORT = 10;

  private final CoSimulation rtl;
  private final Simulator simulator;
  private final Device device;
  private final SimulatedMemory memory;
  private final RegisterChecks registers;
  private final Subject subject;
  private final SplittableRandom random;

  DisturbedRun(CoSimulation rtl, Subject subject, long seed) {
    this.rtl = rtl;
    this.subject = subject;
    simulator = rtl.simulator();
    device = rtl.device();
    memory = simulator.memory();
    registers = new RegisterChecks(rtl, seed);
    random = new SplittableRandom(~seed);
  }

  /** Returns the status at the end, and leaves it standing for the next start to clear. */
  Set<Status> run(Disturbance disturbance) {
    return switch (disturbance) {
      case NONE -> Set.of();
      case ABORT -> disturb(this::abort);
      case READ_ERROR -> failBus(memory::failReads, Status.READ_ERROR);
      case WRITE_ERROR -> failBus(memory::failWrites, Status.WRITE_ERROR);
      case REFUSED_WRITE -> disturb(this::meddle);
      case RESET -> reset();
      case WRONG_BUILD -> spoil();
      case OUTSIDE_WINDOW -> narrowWindow();
    };
  }

  /** The action brings the run to its end, and returns the flags that it must have set. */
  private Set<Status> disturb(Supplier<Set<Status>> action) {
    subject.start();
    return requireEnd(action.get());
  }

  private Set<Status> requireEnd(Set<Status> flags) {
    Set<Status> expected = EnumSet.of(Status.DONE);
    expected.addAll(flags);
    requireEqual("STATUS after the disturbed run", device.status(), expected);
    subject.requireEnd(Set.of(Status.DONE, Status.REFUSED_WRITE).containsAll(expected));
    return expected;
  }

  private Set<Status> abort() {
    subject.runPartWay();
    device.command(Command.ABORT);
    Traffic atAbort = memory.traffic();
    boolean busy = device.status().contains(Status.BUSY);
    finish();
    Traffic late = memory.traffic().since(atAbort);
    requireWithin("the read bursts after ABORT", late.readBursts(), 0, BURSTS_AFTER_ABORT);
    requireWithin("the write bursts after ABORT", late.writeBursts(), 0, BURSTS_AFTER_ABORT);
    // The run may have ended by itself first.
    return busy || device.status().contains(Status.ABORTED) ? Set.of(Status.ABORTED) : Set.of();
  }

  private Set<Status> failBus(Consumer<BusError> inject, Status flag) {
    Response response = random.nextBoolean() ? Response.SLVERR : Response.DECERR;
    long burst = random.nextLong(1, 2L << random.nextInt(7));
    inject.accept(new BusError(burst, BusError.NONE.range(), response));
    Set<Status> status =
        disturb(
            () -> {
              finish();
              return memory.traffic().errors() > 0 ? Set.of(flag) : Set.of();
            });
    inject.accept(BusError.NONE);
    return status;
  }

  private Set<Status> meddle() {
    int control = Register.CONTROL.address();
    List<Write> writes =
        List.of(
            new Write(Registers.descriptorWord(random.nextInt(Layout.STRIDES)), random.nextInt()),
            new Write(control, Command.CLEAR.mask()),
            new Write(control, Command.START.mask()),
            new Write(Register.BASE.address(), random.nextInt()));
    Write write = writes.get(random.nextInt(writes.size()));
    boolean refused = simulator.registers().tryWrite(write) == Response.SLVERR;
    if (!refused && write.equals(writes.get(2))) {
      // A short run was over, so this START began another.
      requireWithin("the write bursts before START", memory.traffic().writeBursts(), 1, 1L << 32);
    } else if (!refused) {
      registers.requireInterrupt(true);
    }
    finish();
    return refused ? Set.of(Status.REFUSED_WRITE) : Set.of();
  }

  private Set<Status> reset() {
    subject.start();
    subject.runPartWay();
    simulator.reset(random.nextInt(1, 4));
    registers.afterReset();
    LoneKernel.requireNoDescriptor(rtl);
    return Set.of(Status.RESET);
  }

  private Set<Status> spoil() {
    Status flag = subject.startSpoiled();
    finish();
    return requireEnd(Set.of(flag));
  }

  /**
   * The bench fails any access outside the window, so a whole result shows that none was needed.
   */
  private Set<Status> narrowWindow() {
    AddressRange cut = subject.memory().get(random.nextInt(subject.memory().size()));
    long page = 1L << Bus.PAGE_BITS;
    long edge = (cut.start() + random.nextLong(cut.bytes() + page)) & -page;
    long reach = 1L << Bus.SEGMENT_BITS;
    long top = (-1L >>> (Long.SIZE - rtl.build().addressBits())) & -page;
    boolean above =
        Long.compareUnsigned(edge, reach) < 0
            || (random.nextBoolean() && Long.compareUnsigned(edge, top - reach) < 0);
    AddressRange window = new AddressRange(above ? edge : edge - reach, reach);
    device.setWindow(window.start(), window.end() - 1);
    memory.allow(List.of(window), List.of(window));
    Set<Status> status =
        disturb(
            () -> {
              finish();
              Set<Status> errors = device.status();
              errors.retainAll(Set.of(Status.READ_ERROR, Status.WRITE_ERROR));
              errors.addAll(errors.isEmpty() ? Set.of() : Set.of(Status.OUTSIDE_WINDOW));
              return errors;
            });
    device.setWindow(0, -1);
    return status;
  }

  private void finish() {
    simulator.run(subject.patience());
  }
}
