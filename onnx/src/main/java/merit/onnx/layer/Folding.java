package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Shortens a layer's steps. This is how a batch norm ends up in the weights and the bias. */
final class Folding {
  private Folding() {}

  static Layer fold(Layer layer) {
    List<LayerStep> steps = new ArrayList<>();
    layer.steps().forEach(step -> append(steps, step));
    return layer.withSteps(steps);
  }

  private static void append(List<LayerStep> steps, LayerStep step) {
    int last = steps.size() - 1;
    LayerStep previous = steps.isEmpty() ? null : steps.get(last);
    if (step instanceof LayerStep.Pool pool
        && pool.max()
        && (previous instanceof LayerStep.Clamp || previous instanceof LayerStep.Curve)) {
      // A rising function commutes with max, and after the pool it runs once a window.
      LayerStep rising = steps.remove(last);
      append(steps, step);
      steps.add(rising);
      return;
    } else if (step instanceof LayerStep.Multiply factor && scaleWeights(steps, factor.operand())) {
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

  /** Moves a factor into a dot step and its bias, if there is no other step so far. */
  private static boolean scaleWeights(List<LayerStep> steps, BufferAccess factor) {
    List<LayerStep> scaled = new ArrayList<>();
    for (LayerStep step : steps) {
      boolean linear =
          scaled.isEmpty()
              ? step instanceof LayerStep.Dot dot
                  && dot.operand().indices().containsAll(factor.indices())
              : step instanceof LayerStep.Add add && add.isBias();
      BufferAccess operand = step.operand();
      BufferAccess product =
          linear && operand != null ? combine(operand, factor, (a, b) -> a * b) : null;
      if (product == null) {
        return false;
      }
      scaled.add(step.map(unused -> product));
    }
    steps.clear();
    steps.addAll(scaled);
    return !steps.isEmpty();
  }

  /** Two constants as one, unless that would be larger than both. */
  private static @Nullable BufferAccess combine(
      BufferAccess a, BufferAccess b, DoubleBinaryOperator operator) {
    List<LayerIndex> points = a.indices().containsAll(b.indices()) ? a.indices() : b.indices();
    if (!a.view().isConstant() || !b.view().isConstant() || !points.containsAll(a.indices())) {
      return null;
    }
    double[] values = new Walk(a, a.buffer().values()).gather(points);
    double[] others = new Walk(b, b.buffer().values()).gather(points);
    for (int point = 0; point < values.length; point++) {
      values[point] = operator.applyAsDouble(values[point], others[point]);
    }
    return View.constant(LayerIndex.extents(points), values).along(points);
  }
}
