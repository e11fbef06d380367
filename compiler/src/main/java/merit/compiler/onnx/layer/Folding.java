package merit.compiler.onnx.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Shortens a layer's steps. This is how a batch norm ends up in the weights and the bias. */
final class Folding {
  private Folding() {}

  static Layer fold(Layer layer) {
    List<Step> steps = new ArrayList<>();
    layer.steps().forEach(step -> append(steps, step));
    return layer.withSteps(steps);
  }

  private static void append(List<Step> steps, Step step) {
    int last = steps.size() - 1;
    Step previous = steps.isEmpty() ? null : steps.get(last);
    if (step instanceof Step.Pool pool
        && pool.max()
        && (previous instanceof Step.Clamp || previous instanceof Step.Curve)) {
      // A rising function commutes with max, and after the pool it runs once a window.
      Step rising = steps.remove(last);
      append(steps, step);
      steps.add(rising);
      return;
    } else if (step instanceof Step.Multiply factor && scaleWeights(steps, factor.operand())) {
      return;
    } else if (step instanceof Step.Add add
        && add.isBias()
        && previous instanceof Step.Add bias
        && bias.isBias()) {
      Access sum = combine(bias.operand(), add.operand(), Double::sum);
      if (sum != null) {
        steps.set(last, new Step.Add(sum));
        return;
      }
    }
    steps.add(step);
  }

  /** Moves a factor into a dot step and its bias, if there is no other step so far. */
  private static boolean scaleWeights(List<Step> steps, Access factor) {
    List<Step> scaled = new ArrayList<>();
    for (Step step : steps) {
      boolean linear =
          scaled.isEmpty()
              ? step instanceof Step.Dot dot
                  && dot.operand().indices().containsAll(factor.indices())
              : step instanceof Step.Add add && add.isBias();
      Access operand = step.operand();
      Access product = linear && operand != null ? combine(operand, factor, (a, b) -> a * b) : null;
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
  private static @Nullable Access combine(Access a, Access b, DoubleBinaryOperator operator) {
    List<Index> points = a.indices().containsAll(b.indices()) ? a.indices() : b.indices();
    if (!a.view().isConstant() || !b.view().isConstant() || !points.containsAll(a.indices())) {
      return null;
    }
    double[] values = new Walk(a, a.buffer().values()).gather(points);
    double[] others = new Walk(b, b.buffer().values()).gather(points);
    for (int point = 0; point < values.length; point++) {
      values[point] = operator.applyAsDouble(values[point], others[point]);
    }
    return View.constant(Index.extents(points), values).along(points);
  }
}
