package merit.verif.check;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import merit.compiler.network.Dataflow;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.compiler.network.plan.NetworkImage;
import merit.compiler.network.plan.NetworkPlan;
import merit.ref.contract.BuildConfig;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.ListCommand.Copy;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.ListCommand.Wait;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Padding;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;
import org.jspecify.annotations.Nullable;

/**
 * Follows which tensor each byte of DRAM and of the shared SRAM holds, through a plan's list. Every
 * element that a kernel reads must hold that kernel's tensor: stored or copied in already, and not
 * yet overwritten. It needs no data, so no lucky value can hide a fault.
 */
final class Provenance {
  private final BuildConfig build;
  private final @Nullable FlowTensor[] dram;
  private final @Nullable FlowTensor[] shared;

  /** What each unfinished copy does when it arrives. */
  private final Deque<Runnable> queued = new ArrayDeque<>();

  /** The last launch in the dataflow to have read each tensor's present strip. */
  private final Map<FlowTensor, Integer> lastReader = new HashMap<>();

  private Provenance(BuildConfig build, long dramBytes) {
    this.build = build;
    dram = new FlowTensor[Math.toIntExact(dramBytes)];
    shared = new FlowTensor[build.sharedBytes()];
  }

  /** Throws {@link CheckFailure} for the first read of anything else. */
  static void check(NetworkPlan plan, NetworkImage image) {
    Provenance bytes = new Provenance(plan.build(), image.memoryBytes());
    Dataflow flow = plan.flow();
    for (FlowTensor tensor : flow.lives().keySet()) {
      if (tensor.isConstant() || flow.inputs().contains(tensor)) {
        int start = (int) image.layout().offset(tensor);
        Arrays.fill(bytes.dram, start, start + (int) tensor.bytes(), tensor);
      }
    }
    int step = 0;
    for (ListCommand command : image.list().commands()) {
      if (command instanceof Copy copy) {
        bytes.queue(copy);
      } else if (command instanceof Wait wait) {
        bytes.await(wait);
      } else {
        bytes.run((Run) command, flow, plan.steps().get(step++).launch());
      }
    }
  }

  private void queue(Copy copy) {
    int length = (int) CommandList.wholeLines(build, copy.bytes());
    int from = (int) copy.from();
    queued.add(() -> System.arraycopy(dram, from, shared, (int) copy.to(), length));
    Arrays.fill(shared, (int) copy.to(), (int) copy.to() + length, null);
  }

  private void await(Wait wait) {
    while (queued.size() > wait.unfinished()) {
      queued.remove().run();
    }
  }

  /** The stores come first, since any of them may land before any read. */
  private void run(Run run, Dataflow flow, int number) {
    Launch launch = flow.launches().get(number);
    for (Access store : run.kernel().stores()) {
      FlowTensor tensor = launch.tensor(store.tensor());
      // Going back before a reader starts the next strip. A later launch only stores another part.
      if (flow.isInner(tensor) && lastReader.getOrDefault(tensor, -1) > number) {
        lastReader.remove(tensor);
        for (@Nullable FlowTensor[] memory : List.of(dram, shared)) {
          Arrays.setAll(memory, at -> tensor.equals(memory[at]) ? null : memory[at]);
        }
      }
      @Nullable FlowTensor[] memory = memoryOf(run, store);
      forEachByte(run, store, at -> memory[at] = tensor);
    }
    for (Access access : run.kernel().reads()) {
      FlowTensor tensor = launch.tensor(access.tensor());
      @Nullable FlowTensor[] memory = memoryOf(run, access);
      lastReader.merge(tensor, number, Math::max);
      forEachByte(run, access, at -> require(tensor, memory[at], run, at));
    }
  }

  private static void require(FlowTensor wanted, @Nullable FlowTensor found, Run run, int at) {
    if (!wanted.equals(found)) {
      String problem = found == null ? "before it is whole" : "where its space is " + found + "'s";
      throw new CheckFailure(
          "plan", "%s reads %s %s, at byte %d".formatted(run.name(), wanted, problem, at));
    }
  }

  private @Nullable FlowTensor[] memoryOf(Run run, Access access) {
    return run.location(access.tensor().name()).isShared() ? shared : dram;
  }

  /** An index moves along one axis only, so the elements are all mixes of the axes' coordinates. */
  private static void forEachByte(Run run, Access access, IntConsumer visit) {
    TensorDecl tensor = access.tensor();
    int[] elements = {0};
    for (int axis = 0; axis < tensor.shape().size(); axis++) {
      int length = tensor.shape().get(axis);
      int[] along = coordinates(run.kernel(), access, axis);
      elements =
          Arrays.stream(elements)
              .flatMap(e -> Arrays.stream(along).map(c -> e * length + c))
              .toArray();
    }
    int start = (int) run.location(tensor.name()).offset();
    int size = tensor.type().bytes();
    Arrays.stream(elements)
        .flatMap(element -> IntStream.range(element * size, (element + 1) * size))
        .forEach(at -> visit.accept(start + at));
  }

  private static int[] coordinates(Kernel kernel, Access access, int axis) {
    Transform transform = access.transform();
    int[] reached = {transform.offsets().get(axis)};
    for (int index = 0; index < kernel.indices().size(); index++) {
      int stride = transform.stride(index);
      int extent = transform.axis(index) == axis ? kernel.extent(index) : 1;
      reached =
          Arrays.stream(reached)
              .flatMap(from -> IntStream.range(0, extent).map(value -> from + stride * value))
              .distinct()
              .toArray();
    }
    int last = access.tensor().shape().get(axis) - 1;
    return access.tensor().padding() instanceof Padding.Edge
        ? Arrays.stream(reached).map(at -> Math.max(0, Math.min(last, at))).distinct().toArray()
        : Arrays.stream(reached).filter(at -> at >= 0 && at <= last).toArray();
  }
}
