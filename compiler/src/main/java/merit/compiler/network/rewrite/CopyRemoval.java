package merit.compiler.network.rewrite;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.compiler.network.Dataflow;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Statement;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;
import merit.ref.tensor.ElementType;

/**
 * Takes out a kernel that copies an inner tensor into a part of a larger one, or out of one. The
 * small tensor becomes that part, so a concatenation, a split or a slice moves no data.
 *
 * <p>Both tensors are the same number of rows. Each of the small one's has {@code length} elements,
 * and lies {@code offset} into a row of the large one.
 */
record CopyRemoval(FlowTensor small, FlowTensor large, long length, long largeLength, long offset) {

  /** The dataflow without the launch of that number, if it is such a copy. */
  static Optional<Dataflow> of(Dataflow flow, int number) {
    Launch copy = flow.launches().get(number);
    Kernel kernel = copy.kernel();
    List<Statement> program = kernel.product().program();
    if (kernel.product().loops() > 0
        || program.size() > 1
        || !(program.get(0).value() instanceof Expr.Read)) {
      return Optional.empty();
    }
    Access read = kernel.reads().get(0);
    Access store = kernel.stores().get(0);
    // A narrow accumulator would wrap an int32 on its way.
    if (read.tensor().type() != store.tensor().type()
        || read.tensor().type() == ElementType.INT32) {
      return Optional.empty();
    }
    return find(flow, copy, read, store)
        .flatMap(removal -> removal.apply(flow, number))
        .or(() -> find(flow, copy, store, read).flatMap(removal -> removal.apply(flow, number)));
  }

  private static Optional<CopyRemoval> find(Dataflow flow, Launch copy, Access whole, Access part) {
    Kernel kernel = copy.kernel();
    FlowTensor small = copy.tensor(whole.tensor());
    FlowTensor large = copy.tensor(part.tensor());
    Optional<List<Integer>> digits = KernelEdits.digits(kernel, whole);
    if (!flow.isInner(small) || digits.isEmpty() || KernelEdits.leaves(kernel, part)) {
      return Optional.empty();
    }
    List<Integer> outer =
        digits.get().stream().dropWhile(i -> whole.flatStride(i) == part.flatStride(i)).toList();
    long length = outer.isEmpty() ? small.elements() : whole.flatStride(outer.get(0));
    long largeLength = outer.isEmpty() ? large.elements() : part.flatStride(outer.get(0));
    boolean fits =
        part.flatOffset() + length <= largeLength
            && small.elements() / length * largeLength == large.elements()
            && outer.stream()
                .allMatch(i -> whole.flatStride(i) / length * largeLength == part.flatStride(i));
    // Elements one by one, as in every other column, are slow for all that then touch them.
    return fits && (length > 1 || outer.isEmpty())
        ? Optional.of(new CopyRemoval(small, large, length, largeLength, part.flatOffset()))
        : Optional.empty();
  }

  private Optional<Dataflow> apply(Dataflow flow, int copy) {
    List<Launch> launches = new ArrayList<>(flow.launches());
    launches.remove(copy);
    for (int number = 0; number < launches.size(); number++) {
      if (launches.get(number).used().contains(small)) {
        Optional<Launch> moved = moved(launches.get(number));
        if (moved.isEmpty()) {
          return Optional.empty();
        }
        launches.set(number, moved.get());
      }
    }
    return Optional.of(flow.with(launches));
  }

  private Optional<Launch> moved(Launch launch) {
    Kernel kernel = launch.kernel();
    Map<String, FlowTensor> tensors = new LinkedHashMap<>(launch.tensors());
    Map<TensorDecl, Integer> axes = new HashMap<>();
    for (TensorDecl tensor : kernel.tensors()) {
      if (launch.tensor(tensor).equals(small)) {
        OptionalInt axis =
            IntStream.range(0, tensor.rank()).filter(a -> canGrow(kernel, tensor, a)).max();
        if (axis.isEmpty()) {
          return Optional.empty();
        }
        axes.put(tensor, axis.getAsInt());
        tensors.put(tensor.name(), large);
      }
    }
    Kernel grown =
        KernelEdits.mapAccesses(
            kernel,
            a -> axes.containsKey(a.tensor()) ? grown(a, axes.getOrDefault(a.tensor(), 0)) : a);
    Launch moved = Launch.printed(launch.name(), launch.nodes(), grown, tensors);
    // The driver refuses an output that overlaps another tensor.
    boolean overlaps =
        moved.written().contains(large) && Collections.frequency(tensors.values(), large) > 1;
    boolean tooMany =
        grown.tensors().stream().mapToLong(TensorDecl::elements).sum() > Limits.ELEMENTS;
    return overlaps || tooMany ? Optional.empty() : Optional.of(moved);
  }

  /** Whether a row is this axis and those after it, and no access needs padding at its ends. */
  private boolean canGrow(Kernel kernel, TensorDecl tensor, int axis) {
    int pitch = tensor.pitch(axis);
    return tensor.pitch(axis - 1) == length
        && largeLength % pitch == 0
        && offset % pitch == 0
        && largeLength / pitch <= Limits.EXTENT
        && Stream.concat(kernel.reads().stream(), kernel.stores().stream())
            .noneMatch(a -> a.tensor().equals(tensor) && a.canLeave(axis, kernel.extents()));
  }

  private Access grown(Access access, int axis) {
    TensorDecl old = access.tensor();
    List<Integer> shape = new ArrayList<>(old.shape());
    shape.set(axis, (int) (largeLength / old.pitch(axis)));
    Transform transform = access.transform();
    List<Integer> offsets = new ArrayList<>(transform.offsets());
    offsets.set(axis, offsets.get(axis) + (int) (offset / old.pitch(axis)));
    return new Access(
        new TensorDecl(old.name(), shape, old.type(), old.padding(), old.position()),
        new Transform(transform.axes(), transform.strides(), offsets));
  }
}
