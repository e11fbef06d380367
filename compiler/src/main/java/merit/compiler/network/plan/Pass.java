package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Launch;
import merit.compiler.network.Span;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Index;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Nest;
import merit.ref.kernel.Operator;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;

/**
 * One run of a launch's kernel, on some values of one parallel index or on all.
 *
 * @param number the launch's place in the dataflow
 */
record Pass(int number, Launch launch, int index, Span values, List<Use> uses) {
  /**
   * How the pass sees one of the kernel's tensors: only some rows along one axis.
   *
   * @param moved about the bytes that it reads or writes
   * @param runs the separate stretches of memory that cutting makes of those
   */
  record Use(
      TensorDecl declared,
      boolean writes,
      Region region,
      int axis,
      Span rows,
      double moved,
      int runs) {
    TensorDecl cut() {
      List<Integer> shape = new ArrayList<>(declared.shape());
      shape.set(axis, rows.length());
      return new TensorDecl(
          declared.name(), shape, declared.type(), declared.padding(), declared.position());
    }
  }

  static List<Pass> wholes(Dataflow flow) {
    return IntStream.range(0, flow.launches().size())
        .mapToObj(number -> whole(number, flow.launches().get(number)))
        .toList();
  }

  static Pass whole(int number, Launch launch) {
    Kernel kernel = launch.kernel();
    List<Use> uses = new ArrayList<>();
    for (TensorDecl tensor : kernel.tensors()) {
      double touched = 0;
      for (Access access : Reach.accesses(kernel, tensor)) {
        long[] box = access.transform().footprint(kernel.extents());
        touched += Arrays.stream(box).asDoubleStream().reduce(1, (a, b) -> a * b);
      }
      uses.add(
          new Use(
              tensor,
              kernel.outputs().contains(tensor),
              Region.whole(launch.tensor(tensor)),
              0,
              new Span(0, tensor.shape().get(0)),
              Math.min(touched, tensor.elements()) * tensor.type().bytes(),
              1));
    }
    return new Pass(number, launch, 0, new Span(0, kernel.extent(0)), uses);
  }

  /** Whether warps will span an index: the store's fastest, or a long one beside short ones. */
  boolean needsLanes(int some) {
    Kernel kernel = launch.kernel();
    long stride = Math.abs(kernel.stores().get(0).flatStride(some));
    return stride == 1 || (kernel.parallelCount() == 2 && kernel.extent(some) > 2 * stride);
  }

  /** Its part of the launch's time, with the lanes that a ragged strip leaves idle. */
  double effort() {
    int warp = share() < 1 && needsLanes(index) ? Chain.WARP_EDGE : 1;
    return share() * new Span(0, values.length()).over(warp).times(warp).length() / values.length();
  }

  /** Its part of the launch's points. */
  double share() {
    return (double) values.length() / launch.kernel().extent(index);
  }

  /** The launch's kernel with the index counted from the first value, on the rows that it sees. */
  Kernel kernel() {
    Kernel whole = launch.kernel();
    if (share() == 1 && uses.stream().allMatch(use -> use.cut().equals(use.declared))) {
      return whole;
    }
    List<Index> indices = new ArrayList<>(whole.indices());
    indices.set(index, new Index(indices.get(index).name(), values.length()));
    Expr counted = new Expr.IndexValue(index);
    Expr shifted = new Expr.Binary(Operator.ADD, counted, new Expr.Constant(values.start()));
    RangedInnerProduct product =
        whole.product().mapLeaves(leaf -> leaf.equals(counted) ? shifted : leaf);
    return whole
        .with(
            new Nest<>(
                indices, cut(whole.reads()), cut(whole.stores()), whole.variables(), product))
        .withTensors(
            uses.stream().filter(use -> !use.writes).map(Use::cut).toList(),
            uses.stream().filter(Use::writes).map(Use::cut).toList());
  }

  private List<Access> cut(List<Access> accesses) {
    return accesses.stream().map(this::cut).toList();
  }

  private Access cut(Access access) {
    Use use =
        uses.stream().filter(u -> u.declared.equals(access.tensor())).findFirst().orElseThrow();
    Transform old = access.transform();
    List<Integer> offsets = new ArrayList<>(old.offsets());
    int axis = old.axis(index);
    if (axis != Transform.NO_AXIS) {
      offsets.set(axis, offsets.get(axis) + old.stride(index) * values.start());
    }
    offsets.set(use.axis, offsets.get(use.axis) - use.rows.start());
    return new Access(use.cut(), new Transform(old.axes(), old.strides(), offsets));
  }
}
