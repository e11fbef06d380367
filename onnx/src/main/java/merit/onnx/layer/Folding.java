package merit.onnx.layer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Shortens a layer's steps. This is how a batch norm ends up in the weights and the bias. */
final class Folding {
  private Folding() {}

  static Layer fold(Layer layer) {
    List<LayerStep> given = new ArrayList<>(layer.steps());
    BufferAccess read = layer.read();
    LayerStep.Dot dot = layer.dot();
    if (dot != null && read.view().isConstant()) {
      // Weights always come second.
      given.set(0, new LayerStep.Dot(read, dot.loops()));
      read = dot.operand();
    }
    List<LayerStep> steps = new ArrayList<>();
    given.forEach(step -> append(steps, step));
    return new Layer(layer.origins(), layer.parallel(), read, steps, layer.store());
  }

  private static void append(List<LayerStep> steps, LayerStep step) {
    int last = steps.size() - 1;
    LayerStep previous = steps.isEmpty() ? null : steps.get(last);
    if (step instanceof LayerStep.Pool pool
        && pool.kind() == LayerStep.Reduction.MAX
        && (previous instanceof LayerStep.Clamp
            || (previous instanceof LayerStep.Apply apply && apply.curve().isSigmoidal()))) {
      // A rising function commutes with max, and after the pool it runs once a window.
      LayerStep rising = steps.remove(last);
      append(steps, step);
      steps.add(rising);
      return;
    } else if (step instanceof LayerStep.Multiply factor && moveBack(steps, factor.operand())) {
      return;
    } else if (step instanceof LayerStep.Add add
        && add.isBias()
        && previous instanceof LayerStep.Add bias
        && bias.isBias()) {
      BufferAccess sum = combine(bias.operand(), add.operand(), Double::sum);
      if (sum != null) {
        steps.set(last, new LayerStep.Add(sum));
        return;
      }
    }
    steps.add(step);
  }

  /** Moves a factor into the weights or the gain before it, and into any bias between them. */
  private static boolean moveBack(List<LayerStep> steps, BufferAccess factor) {
    int first = steps.size() - 1;
    while (first >= 0 && steps.get(first) instanceof LayerStep.Add add && add.isBias()) {
      first--;
    }
    if (first < 0 || !takes(steps.get(first), factor)) {
      return false;
    }
    List<LayerStep> tail = steps.subList(first, steps.size());
    List<LayerStep> scaled = new ArrayList<>();
    for (LayerStep step : tail) {
      BufferAccess product =
          combine(Objects.requireNonNull(step.operand()), factor, (a, b) -> a * b);
      if (product == null) {
        return false;
      }
      scaled.add(step.map(unused -> product));
    }
    Collections.copy(tail, scaled);
    return true;
  }

  /** Weights that the model has quantized must stay as they are. */
  private static boolean takes(LayerStep step, BufferAccess factor) {
    return step instanceof LayerStep.Multiply
        || (step instanceof LayerStep.Dot dot
            && dot.operand().buffer().declared() == null
            && dot.operand().indices().containsAll(factor.indices()));
  }

  /** Two constants as one, unless that would be larger than both. */
  private static @Nullable BufferAccess combine(
      BufferAccess a, BufferAccess b, DoubleBinaryOperator operator) {
    List<LayerIndex> points = a.indices().containsAll(b.indices()) ? a.indices() : b.indices();
    if (!a.view().isConstant() || !b.view().isConstant() || !points.containsAll(a.indices())) {
      return null;
    }
    // Row by row, since weights may be far too many to list their places.
    List<LayerIndex> outer = points.subList(0, Math.min(1, points.size()));
    List<LayerIndex> inner = points.subList(outer.size(), points.size());
    Walk left = new Walk(a, a.buffer().values());
    Walk right = new Walk(b, b.buffer().values());
    int[][] starts = {left.places(outer), right.places(outer)};
    int[][] steps = {left.distances(inner), right.distances(inner)};
    int length = steps[0].length;
    float[][] rows = new float[2][length];
    float[] values = new float[LayerIndex.points(points)];
    for (int row = 0; row < starts[0].length; row++) {
      left.gather(starts[0][row], steps[0], 0, rows[0], length);
      right.gather(starts[1][row], steps[1], 0, rows[1], length);
      for (int n = 0; n < length; n++) {
        values[row * length + n] = (float) operator.applyAsDouble(rows[0][n], rows[1][n]);
      }
    }
    return View.constant(LayerIndex.extents(points), Reals.of(values)).along(points);
  }
}
