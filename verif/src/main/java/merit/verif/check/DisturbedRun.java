package merit.verif.check;

import static merit.verif.check.CheckFailure.requireEqual;
import static merit.verif.check.CheckFailure.requireWithin;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import merit.compiler.CompiledKernel;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Comparison;
import merit.verif.cosim.Device;
import merit.verif.cosim.Placement;
import merit.verif.sim.BusError;
import merit.verif.sim.ControlBus.Write;
import merit.verif.sim.Response;
import merit.verif.sim.RunPlan;
import merit.verif.sim.SimulatedMemory;
import merit.verif.sim.Simulator;
import merit.verif.sim.Traffic;

/**
 * Runs a kernel into its {@link Disturbance}. The status must say what happened, and a run that
 * claims to be whole must have the right result.
 */
final class DisturbedRun {
  /** What a halt may find queued for the bus, and start in the cycles that it takes to arrive. */
  private static final int BURSTS_AFTER_ABORT = 8;

  private static final int EARLY_CYCLES = 40;

  private final CoSimulation rtl;
  private final Simulator simulator;
  private final Device device;
  private final SimulatedMemory memory;
  private final RegisterChecks registers;
  private final Trial trial;
  private final CompiledKernel compiled;
  private final Map<String, Tensor> inputs;
  private final Placement placement;
  private final SplittableRandom random;

  DisturbedRun(CoSimulation rtl, Trial trial, CompiledKernel compiled, Map<String, Tensor> inputs) {
    this.rtl = rtl;
    simulator = rtl.simulator();
    device = rtl.device();
    memory = simulator.memory();
    registers = new RegisterChecks(rtl, trial);
    this.trial = trial;
    this.compiled = compiled;
    this.inputs = inputs;
    random = new SplittableRandom(~trial.conditions().seed());
    // Elsewhere than the run that counts, so that these results cannot stand in for its own.
    placement = Placement.random(trial.kernel(), random.nextLong());
  }

  /** Returns the status at the end, and leaves it standing for the next START to clear. */
  Set<Status> run() {
    return switch (trial.conditions().disturbance()) {
      case NONE -> Set.of();
      case ABORT -> disturb(this::abort);
      case READ_ERROR -> failBus(memory::failReads, Status.READ_ERROR);
      case WRITE_ERROR -> failBus(memory::failWrites, Status.WRITE_ERROR);
      case REFUSED_WRITE -> disturb(this::meddle);
      case RESET -> reset();
      case WRONG_BUILD -> wrongBuild();
    };
  }

  /** The action brings the run to its end, and returns the flags that it must have set. */
  private Set<Status> disturb(Supplier<Set<Status>> action) {
    Kernel kernel = trial.kernel();
    rtl.write(kernel, inputs, placement);
    Map<String, Tensor> before = outputs();
    device.load(compiled.descriptor(), placement::of);
    device.command(Command.START);
    Set<Status> expected = EnumSet.of(Status.DONE);
    expected.addAll(action.get());
    requireEqual("STATUS after the disturbed run", device.status(), expected);
    if (Set.of(Status.DONE, Status.REFUSED_WRITE).containsAll(expected)) {
      var golden = GoldenModel.runInto(kernel, trial.build().accBits(), inputs, before);
      CheckFailure.requireMatch(Comparison.of(outputs(), golden.outputs()));
    }
    return expected;
  }

  private Set<Status> abort() {
    runPartWay();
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
    List<Descriptor.Word> words = compiled.descriptor().words();
    Descriptor.Word word = words.get(random.nextInt(words.size()));
    List<Write> writes =
        List.of(
            new Write(word.address(), ~word.value()),
            new Write(control, Command.CLEAR.mask()),
            new Write(control, Command.START.mask()));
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
    device.load(compiled.descriptor(), placement::of);
    device.command(Command.START);
    runPartWay();
    simulator.reset(random.nextInt(1, 4));
    registers.afterReset();
    requireRefusal();
    return Set.of(Status.RESET);
  }

  private Set<Status> wrongBuild() {
    device.load(compiled.descriptor(), placement::of);
    if (random.nextBoolean()) {
      device.command(Command.CLEAR);
    } else {
      int word = random.nextInt(Signature.WORDS);
      int other = Signature.words(trial.build()).get(word) ^ (1 << random.nextInt(Integer.SIZE));
      simulator.registers().write(Registers.DESCRIPTOR + 4 * Layout.BUILD.get(word).word(), other);
    }
    requireRefusal();
    return device.status();
  }

  private void requireRefusal() {
    Traffic before = memory.traffic();
    device.command(Command.START);
    simulator.run(RunPlan.forCycles(EARLY_CYCLES));
    registers.requireInterrupt(true);
    requireEqual(
        "STATUS with no descriptor", device.status(), Set.of(Status.DONE, Status.WRONG_BUILD));
    requireEqual("the traffic with no descriptor", memory.traffic(), before);
  }

  private void runPartWay() {
    long limit = random.nextInt(4) == 0 ? EARLY_CYCLES : compiled.predictedCycles() + 1;
    simulator.run(RunPlan.forCycles(random.nextLong(limit)));
  }

  private void finish() {
    simulator.run(Device.patience(compiled));
  }

  private Map<String, Tensor> outputs() {
    return rtl.read(trial.kernel(), placement);
  }
}
