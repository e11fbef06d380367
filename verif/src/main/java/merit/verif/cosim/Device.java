package merit.verif.cosim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Counter;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.kernel.TensorDecl;
import merit.verif.sim.AddressRange;
import merit.verif.sim.ControlBus.Write;
import merit.verif.sim.RunPlan;
import merit.verif.sim.RunResult;
import merit.verif.sim.Simulator;
import merit.verif.sim.Traffic;

/**
 * The host's side of a simulated processor: it does through the control port what a driver does.
 * Memory keeps its contents from one kernel to the next.
 */
public final class Device {
  /** The slack of the watchdog and the cycle limit; jitter can be many times slower than DDR3. */
  private static final long PATIENCE_CYCLES = 100_000;

  private static final long PATIENCE_FACTOR = 64;

  /** Cycles that polling leaves for each register that it reads. */
  private static final int CYCLES_PER_POLL = 24;

  private final Simulator simulator;
  private final int taus;
  private final int[] counters;

  public Device(Simulator simulator, BuildConfig build) {
    this.simulator = simulator;
    taus = build.taus();
    counters =
        IntStream.range(0, taus)
            .flatMap(
                tau -> Arrays.stream(Counter.values()).mapToInt(counter -> counter.address(tau)))
            .toArray();
  }

  /** Runs a kernel on the tensors at the given byte addresses, and fails unless it ends well. */
  public Measurement run(CompiledKernel kernel, ToLongFunction<String> addressOf) {
    return run(kernel, addressOf, 0);
  }

  /** Also reads the counters about {@code samples} times on the way. */
  public Measurement run(CompiledKernel kernel, ToLongFunction<String> addressOf, int samples) {
    Traffic before = simulator.memory().traffic();
    simulator
        .memory()
        .allow(
            ranges(kernel.kernel().inputs(), addressOf),
            ranges(kernel.kernel().outputs(), addressOf));
    load(kernel.descriptor(), addressOf);
    command(Command.START);
    RunPlan plan = patience(kernel);
    if (samples > 0) {
      long every =
          Math.max(kernel.predictedCycles() / samples, (long) CYCLES_PER_POLL * counters.length);
      plan = plan.polling(every, Arrays.stream(counters).boxed().toList());
    }
    RunResult result = simulator.run(plan);

    Set<Status> status = status();
    if (!status.equals(Set.of(Status.DONE))) {
      throw new ToolException("the hardware stopped with status " + status);
    }
    List<Measurement.Counts> counts =
        counts(Arrays.stream(simulator.registers().readAll(counters)).boxed().toList());
    command(Command.ACKNOWLEDGE);
    Traffic traffic = simulator.memory().traffic().since(before);
    return new Measurement(
        result.cycles(),
        traffic.readBytes(),
        traffic.writeBytes(),
        counts,
        result.samples().stream()
            .map(s -> new Measurement.Sample(s.cycle(), counts(s.values())))
            .toList());
  }

  public void load(Descriptor descriptor, ToLongFunction<String> addressOf) {
    List<Write> writes = new ArrayList<>();
    writes.add(new Write(Register.CONTROL.address(), Command.CLEAR.mask()));
    descriptor.words().forEach(word -> writes.add(new Write(word.address(), word.value())));
    for (Descriptor.Binding binding : descriptor.bindings()) {
      writes.add(new Write(binding.address(), (int) addressOf.applyAsLong(binding.tensor())));
    }
    simulator.registers().write(writes);
  }

  public void command(Command command) {
    simulator.registers().write(Register.CONTROL.address(), command.mask());
  }

  public Set<Status> status() {
    int bits = simulator.registers().read(Register.STATUS.address());
    Set<Status> status = EnumSet.allOf(Status.class);
    status.removeIf(bit -> (bits & bit.mask()) == 0);
    return status;
  }

  /** A block may compute without touching the bus, and a few dozen blocks may share one line. */
  public static RunPlan patience(CompiledKernel kernel) {
    double blocks = 1;
    for (int index = 0; index < kernel.kernel().parallelCount(); index++) {
      blocks *= kernel.kernel().stores().isEmpty() ? 1 : kernel.plan().tiling().steps(index);
    }
    long limit = PATIENCE_FACTOR * kernel.predictedCycles();
    return RunPlan.toInterrupt(
        PATIENCE_CYCLES + (long) ((double) limit / blocks), 2 * PATIENCE_CYCLES + limit);
  }

  private static List<AddressRange> ranges(
      List<TensorDecl> tensors, ToLongFunction<String> addressOf) {
    return tensors.stream()
        .map(t -> new AddressRange(addressOf.applyAsLong(t.name()), t.bytes()))
        .toList();
  }

  private List<Measurement.Counts> counts(List<Integer> values) {
    int each = Counter.values().length;
    List<Long> unsigned = values.stream().map(Integer::toUnsignedLong).toList();
    return IntStream.range(0, taus)
        .mapToObj(tau -> new Measurement.Counts(unsigned.subList(tau * each, (tau + 1) * each)))
        .toList();
  }
}
