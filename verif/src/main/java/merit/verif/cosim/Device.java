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
  private final BuildConfig build;
  private final int taus;
  private final int[] counters;

  public Device(Simulator simulator, BuildConfig build) {
    this.simulator = simulator;
    this.build = build;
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
    load(kernel, addressOf);
    command(Command.START);
    RunPlan plan = patience(kernel);
    if (samples > 0) {
      long every =
          Math.max(kernel.predictedCycles() / samples, (long) CYCLES_PER_POLL * counters.length);
      plan = plan.polling(every, Arrays.stream(counters).boxed().toList());
    }
    RunResult result = simulator.run(plan);

    requireDone();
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

  public void load(CompiledKernel kernel, ToLongFunction<String> addressOf) {
    List<Write> writes = new ArrayList<>();
    writes.add(new Write(Register.CONTROL.address(), Command.CLEAR.mask()));
    Descriptor descriptor = kernel.descriptor();
    descriptor.words().forEach(word -> writes.add(new Write(word.address(), word.value())));
    Segments segments =
        segments(addressOf.applyAsLong(kernel.kernel().outputs().get(0).name()), writes);
    for (TensorDecl tensor : kernel.kernel().tensors()) {
      List<Descriptor.Binding> bindings =
          descriptor.bindings().stream().filter(b -> b.tensor().equals(tensor.name())).toList();
      if (!bindings.isEmpty()) {
        int own = segments.map(addressOf.applyAsLong(tensor.name()), tensor.bytes());
        bindings.forEach(binding -> writes.add(new Write(binding.address(), own)));
      }
    }
    simulator.registers().write(writes);
  }

  /** Starts the list that lies in a network's memory. */
  public void startList(AddressRange memory, long listOffset) {
    List<Write> writes = new ArrayList<>();
    int base = segments(memory.start(), writes).map(memory.start(), memory.bytes());
    writes.add(new Write(Register.BASE.address(), base));
    writes.add(new Write(Register.START_LIST.address(), (int) (base + listOffset)));
    simulator.registers().write(writes);
  }

  /** An address of the run decides the table's direction, so that a replay takes the same one. */
  private Segments segments(long address, List<Write> writes) {
    return new Segments(build, writes, Long.bitCount(address) % 2 == 1);
  }

  /** Makes the window the pages from that of the first address to that of the last. */
  public void setWindow(long first, long last) {
    simulator
        .registers()
        .write(
            List.of(
                new Write(Register.WINDOW_FIRST_LOW.address(), (int) first),
                new Write(Register.WINDOW_FIRST_HIGH.address(), (int) (first >>> Integer.SIZE)),
                new Write(Register.WINDOW_LAST_LOW.address(), (int) last),
                new Write(Register.WINDOW_LAST_HIGH.address(), (int) (last >>> Integer.SIZE))));
  }

  /** The number of the kernel that a list is at, or was at when it stopped. */
  public int kernelsDone() {
    return simulator.registers().read(Register.KERNELS.address());
  }

  /** Fails unless the last run ended well. */
  void requireDone() {
    Set<Status> status = status();
    if (!status.equals(Set.of(Status.DONE))) {
      throw new ToolException("the hardware stopped with status " + status);
    }
  }

  /** The counters as they stand between two kernels of a list, which goes on unaware. */
  List<Measurement.Counts> peekCounts() {
    Write abort = new Write(Register.CONTROL.address(), Command.ABORT.mask());
    return counts(Arrays.stream(simulator.registers().peekAfter(abort, counters)).boxed().toList());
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
    for (int index = 0; index < kernel.plan().tiling().parallel(); index++) {
      blocks *= kernel.plan().tiling().steps(index);
    }
    return patience(blocks, kernel.predictedCycles());
  }

  /** For work that touches a memory at least once in each of its blocks. */
  static RunPlan patience(double blocks, long predictedCycles) {
    long limit = PATIENCE_FACTOR * predictedCycles;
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
