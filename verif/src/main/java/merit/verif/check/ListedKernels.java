package merit.verif.check;

import static merit.verif.check.CheckFailure.requireEqual;
import static merit.verif.check.CheckFailure.requireWithin;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.ref.contract.ListFormat;
import merit.ref.contract.ListFormat.Operation;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;
import merit.ref.host.CommandList;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.ListSimulation;
import merit.verif.cosim.Placement;
import merit.verif.sim.AddressRange;
import merit.verif.sim.RunPlan;

/** A command list at a random base, often across the edge of a segment. */
final class ListedKernels implements Subject {
  private final CoSimulation rtl;
  private final CommandList list;
  private final List<CompiledKernel> kernels;
  private final AddressRange memory;
  private final ListSimulation simulation;
  private final SplittableRandom random;
  private long endedBefore;
  private int lowest;
  private int highest;

  /** The list goes after the {@code dataBytes} that its offsets reach. */
  ListedKernels(
      CoSimulation rtl, CommandList list, List<CompiledKernel> kernels, long dataBytes, long seed) {
    this.rtl = rtl;
    this.list = list;
    this.kernels = kernels;
    random = new SplittableRandom(seed);
    long listOffset = (dataBytes + ListFormat.ALIGNMENT - 1) & -ListFormat.ALIGNMENT;
    long bytes = listOffset + list.bytes().length;
    long base = Placement.edge(rtl.build(), random) - random.nextLong(2 * bytes);
    memory = new AddressRange(base & -ListFormat.ALIGNMENT, bytes);
    simulation = new ListSimulation(rtl, list, kernels, memory, listOffset);
  }

  long base() {
    return memory.start();
  }

  /**
   * Mends the list and gives it other data, so that no earlier result can stand in for a new one.
   */
  void renew() {
    byte[] data = new byte[(int) (simulation.entries().start() - base())];
    random.nextBytes(data);
    rtl.simulator().memory().write(base(), data);
    rtl.simulator().memory().write(simulation.entries().start(), list.bytes());
  }

  /** Runs the whole list with every check. What it leaves in the descriptor must not run again. */
  void runAndCompare() {
    for (CoSimulation.Result result : simulation.run(kernel -> {})) {
      CheckFailure.requireMatch(result.comparison());
      CounterChecks.checkListed(result.compiled(), result.measurement());
    }
    LoneKernel.requireNoDescriptor(rtl);
  }

  @Override
  public void start() {
    endedBefore = kernelsEnded();
    lowest = 0;
    highest = kernels.size();
    simulation.start();
  }

  @Override
  public Status startSpoiled() {
    ByteBuffer entries = ByteBuffer.wrap(list.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    List<Integer> runs =
        IntStream.iterate(
                Integer.BYTES, at -> at < entries.limit(), at -> at + ListFormat.ENTRY_BYTES)
            .filter(at -> ListFormat.OPERATION.extract(entries.getInt(at)) == Operation.RUN.code())
            .boxed()
            .toList();
    boolean otherBuild = random.nextBoolean();
    int hit = otherBuild ? 0 : random.nextInt(runs.size());
    if (otherBuild) {
      // The entry after CLEAR has the first word of the signature.
      entries.putInt(ListFormat.ENTRY_BYTES, Signature.of(rtl.build()) ^ (1 << random.nextInt(32)));
    } else {
      int unknown =
          random.nextInt(Operation.END.code() + 1, (1 << ListFormat.OPERATION.width()) + 1);
      entries.putInt(runs.get(hit), unknown << ListFormat.OPERATION.low());
    }
    rtl.simulator().memory().write(simulation.entries().start(), entries.array());
    start();
    lowest = hit;
    highest = hit;
    return otherBuild ? Status.WRONG_BUILD : Status.BAD_LIST;
  }

  @Override
  public RunPlan patience() {
    return simulation.patience();
  }

  /** To the end of some kernel, and often only a few cycles on, where the next is being loaded. */
  @Override
  public void runPartWay() {
    for (int left = random.nextInt(kernels.size()); left > 0; left--) {
      rtl.simulator().run(patience().toKernelEnd());
    }
    rtl.simulator().run(RunPlan.forCycles(random.nextLong(4L << random.nextInt(10))));
  }

  @Override
  public List<AddressRange> memory() {
    return List.of(memory);
  }

  /** The bench has seen each kernel stop, and only the last can have been cut short. */
  @Override
  public void requireEnd(boolean whole) {
    long ended = kernelsEnded() - endedBefore;
    int done = rtl.device().kernelsDone();
    long least = Math.max(lowest, ended - 1);
    long most = Math.min(highest, ended);
    requireWithin("KERNELS", done, least, most);
    if (whole) {
      requireEqual("KERNELS after a whole list", done, kernels.size());
    }
  }

  private long kernelsEnded() {
    return rtl.simulator().run(RunPlan.forCycles(0)).kernelsEnded();
  }
}
