package merit.compiler.onnx.model;

import static merit.compiler.onnx.model.Node.require;
import static merit.compiler.onnx.model.Window.FIRST_SPATIAL_AXIS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import merit.compiler.onnx.layer.Access;
import merit.compiler.onnx.layer.Index;
import merit.compiler.onnx.layer.Step;
import merit.compiler.onnx.layer.Subscript;
import merit.compiler.onnx.layer.View;

/** Pools, and means over whole axes. */
final class Pools {
  private final View input;
  private final List<Window> windows;
  private final List<Index> parallel;
  private final List<Index> taps = new ArrayList<>();
  private final Access read;

  private Pools(Node node) {
    input = node.input(0);
    require(node.attributes.has("kernel_shape"), "its attribute kernel_shape is missing");
    List<Integer> kernel = node.attributes.wholes("kernel_shape", Window.spatialAxes(input), 1);
    windows = Window.over(node, input, kernel);
    parallel =
        new ArrayList<>(List.of(new Index("n", input.length(0)), new Index("c", input.length(1))));
    List<Subscript> subscripts = new ArrayList<>(Subscript.of(parallel));
    for (Window window : windows) {
      parallel.add(window.position());
      taps.add(window.tap());
      subscripts.add(window.source());
    }
    read = input.at(subscripts);
  }

  static View max(Node node) {
    Pools pool = new Pools(node);
    Access read = pool.read.padded(new Access.Border(false, Double.NEGATIVE_INFINITY));
    return node.emit(pool.parallel, read, new Step.Pool(true, pool.taps));
  }

  static View average(Node node) {
    Pools pool = new Pools(node);
    Access shares = pool.shares(node.attributes.flag("count_include_pad"));
    return node.emit(
        pool.parallel, pool.read, new Step.Pool(false, pool.taps), new Step.Multiply(shares));
  }

  /** For each window, one over the number of values that count in it. */
  private Access shares(boolean paddingCounts) {
    List<Index> positions = windows.stream().map(Window::position).toList();
    double[] shares = new double[View.elements(Index.extents(positions))];
    Arrays.fill(shares, 1);
    int pitch = shares.length;
    for (int axis = 0; axis < windows.size(); axis++) {
      Window w = windows.get(axis);
      long low = paddingCounts ? -w.before() : 0;
      long end = (long) input.length(FIRST_SPATIAL_AXIS + axis) + (paddingCounts ? w.after() : 0);
      pitch /= w.position().extent();
      for (int point = 0; point < shares.length; point++) {
        long start = (long) (point / pitch % w.position().extent()) * w.stride() - w.before();
        long firstTap = Math.max(0, -Math.floorDiv(start - low, w.dilation()));
        long lastTap = Math.min(w.tap().extent() - 1, Math.floorDiv(end - 1 - start, w.dilation()));
        require(lastTap >= firstTap, "one of its windows holds only padding");
        shares[point] /= (double) (lastTap - firstTap + 1);
      }
    }
    return Arrays.stream(shares).allMatch(share -> share == shares[0])
        ? Access.scalar(shares[0])
        : View.constant(Index.extents(positions), shares).along(positions);
  }

  static View global(Node node, boolean max) {
    int rank = node.input(0).rank();
    require(rank > FIRST_SPATIAL_AXIS, "its input has no spatial axis");
    return reduce(node, IntStream.range(FIRST_SPATIAL_AXIS, rank).boxed().toList(), max, true);
  }

  static View reduceMean(Node node) {
    int rank = node.input(0).rank();
    List<Integer> axes = Node.axes(node.wholeSettings("axes", 1), rank);
    if (axes.isEmpty() && !node.attributes.flag("noop_with_empty_axes")) {
      axes = IntStream.range(0, rank).boxed().toList();
    }
    return reduce(node, axes, false, node.attributes.whole("keepdims", 1) != 0);
  }

  private static View reduce(Node node, List<Integer> axes, boolean max, boolean keepsAxes) {
    View input = node.input(0);
    List<Index> all = Index.over(input.shape());
    List<Index> loops = axes.stream().sorted().map(all::get).toList();
    List<Index> parallel =
        all.stream()
            .filter(index -> keepsAxes || !loops.contains(index))
            .map(index -> loops.contains(index) ? new Index(index.name(), 1) : index)
            .toList();
    Step pool = new Step.Pool(max, loops);
    Step share = new Step.Multiply(Access.scalar(1.0 / View.elements(Index.extents(loops))));
    return max
        ? node.emit(parallel, input.along(all), pool)
        : node.emit(parallel, input.along(all), pool, share);
  }
}
