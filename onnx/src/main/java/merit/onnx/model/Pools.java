package merit.onnx.model;

import static merit.onnx.model.Node.require;
import static merit.onnx.model.Window.FIRST_SPATIAL_AXIS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;

/** Pools over sliding windows. */
final class Pools {
  private final View input;
  private final List<Window> windows;
  private final List<LayerIndex> parallel;
  private final List<LayerIndex> taps = new ArrayList<>();
  private final BufferAccess read;

  private Pools(Node node) {
    input = node.input(0);
    require(node.attributes.has("kernel_shape"), "its attribute kernel_shape is missing");
    List<Integer> kernel = node.attributes.wholes("kernel_shape", Window.spatialAxes(input), 1);
    windows = Window.over(node, input, kernel);
    parallel =
        new ArrayList<>(
            List.of(new LayerIndex("n", input.length(0)), new LayerIndex("c", input.length(1))));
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
    BufferAccess read = pool.read.padded(BufferAccess.Border.LOWEST);
    return node.emit(pool.parallel, read, new LayerStep.Pool(LayerStep.Reduction.MAX, pool.taps));
  }

  static View average(Node node) {
    Pools pool = new Pools(node);
    BufferAccess shares = pool.shares(node.attributes.flag("count_include_pad"));
    return node.emit(
        pool.parallel,
        pool.read,
        new LayerStep.Pool(LayerStep.Reduction.SUM, pool.taps),
        new LayerStep.Multiply(shares));
  }

  /** For each window, one over the number of values that count in it. */
  private BufferAccess shares(boolean paddingCounts) {
    List<LayerIndex> positions = windows.stream().map(Window::position).toList();
    double[] shares = new double[View.elements(LayerIndex.extents(positions))];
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
        ? BufferAccess.scalar(shares[0])
        : View.constant(LayerIndex.extents(positions), shares).along(positions);
  }
}
