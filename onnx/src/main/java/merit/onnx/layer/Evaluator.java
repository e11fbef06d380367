package merit.onnx.layer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Runs layers in floating point, to fold constants and to find the ranges of values. */
public final class Evaluator {
  private final Map<Buffer, double[]> memory = new HashMap<>();

  public void set(Buffer buffer, double[] values) {
    memory.put(buffer, values);
  }

  public double[] get(Buffer buffer) {
    return buffer.isConstant()
        ? buffer.values()
        : memory.computeIfAbsent(buffer, unused -> new double[buffer.elements()]);
  }

  public void release(Buffer buffer) {
    memory.remove(buffer);
  }

  /**
   * Runs a layer, and returns the largest magnitude after the read and after each step. For a sum,
   * that covers the partial sums too.
   */
  public double[] run(Layer layer) {
    double[] peaks = new double[layer.steps().size() + 1];
    List<LayerIndex> points = layer.points();
    double[] values = walk(layer.read()).gather(points);
    peaks[0] = peak(values);
    for (int stage = 1; stage < peaks.length; stage++) {
      LayerStep step = layer.steps().get(stage - 1);
      if (step instanceof LayerStep.Dot dot) {
        peaks[stage] = dot(layer.read(), dot, points, values);
      } else if (step instanceof LayerStep.Pool pool) {
        points = layer.parallel();
        double[] pooled = new double[View.elements(LayerIndex.extents(points))];
        peaks[stage] = pool(pool, values, pooled);
        values = pooled;
      } else {
        apply(step, points, values);
        peaks[stage] = peak(values);
      }
    }
    double[] stored = get(layer.store().buffer());
    int[] elements = Walk.elements(layer.store(), points);
    for (int point = 0; point < elements.length; point++) {
      stored[elements[point]] = values[point];
    }
    return peaks;
  }

  /** For each point, the products of a dot step whose factors both exceed their thresholds. */
  public double[] countProducts(
      Layer layer, LayerStep.Dot dot, double readAbove, double operandAbove) {
    Evaluator flags = new Evaluator();
    BufferAccess read = flag(layer.read(), readAbove, flags);
    LayerStep.Dot counting =
        new LayerStep.Dot(flag(dot.operand(), operandAbove, flags), dot.loops());
    double[] counts = new double[View.elements(LayerIndex.extents(layer.points()))];
    flags.dot(read, counting, layer.points(), counts);
    return counts;
  }

  private BufferAccess flag(BufferAccess access, double threshold, Evaluator flags) {
    double[] values = get(access.buffer()).clone();
    for (int element = 0; element < values.length; element++) {
      values[element] = Math.abs(values[element]) > threshold ? 1 : 0;
    }
    View view = View.variable(access.view().shape());
    flags.set(view.buffer(), values);
    return view.at(access.subscripts());
  }

  public static double[] widen(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(n -> values[n]).toArray();
  }

  /** The largest magnitude, or NaN if there is one. */
  public static double peak(double[] values) {
    double peak = 0;
    for (double value : values) {
      peak = Math.max(peak, Math.abs(value));
    }
    return peak;
  }

  private Walk walk(BufferAccess access) {
    return new Walk(access, get(access.buffer()));
  }

  private double dot(BufferAccess read, LayerStep.Dot dot, List<LayerIndex> points, double[] sums) {
    Walk left = walk(read);
    Walk right = walk(dot.operand());
    int[] leftStarts = left.elements(points);
    int[] rightStarts = right.elements(points);
    int[] leftSteps = left.distances(dot.loops());
    int[] rightSteps = right.distances(dot.loops());
    double peak = 0;
    for (int point = 0; point < sums.length; point++) {
      double sum = 0;
      for (int term = 0; term < leftSteps.length; term++) {
        sum +=
            left.values[leftStarts[point] + leftSteps[term]]
                * right.values[rightStarts[point] + rightSteps[term]];
        if (Math.abs(sum) > peak) {
          peak = Math.abs(sum);
        }
      }
      sums[point] = sum;
    }
    return peak;
  }

  private static double pool(LayerStep.Pool pool, double[] values, double[] pooled) {
    int window = values.length / pooled.length;
    double peak = 0;
    for (int point = 0; point < pooled.length; point++) {
      double result = pool.max() ? Double.NEGATIVE_INFINITY : 0;
      for (int place = point * window; place < (point + 1) * window; place++) {
        result = pool.max() ? Math.max(result, values[place]) : result + values[place];
        peak = Math.max(peak, pool.max() ? 0 : Math.abs(result));
      }
      pooled[point] = result;
    }
    return Math.max(peak, peak(pooled));
  }

  private void apply(LayerStep step, List<LayerIndex> points, double[] values) {
    BufferAccess operand = Objects.requireNonNullElse(step.operand(), BufferAccess.scalar(0));
    double[] operands = walk(operand).gather(points);
    DoubleBinaryOperator function = function(step);
    for (int point = 0; point < values.length; point++) {
      values[point] = function.applyAsDouble(values[point], operands[point]);
    }
  }

  private static DoubleBinaryOperator function(LayerStep step) {
    if (step instanceof LayerStep.Add add) {
      return add.subtracts() ? (v, operand) -> v - operand : Double::sum;
    } else if (step instanceof LayerStep.Leak) {
      return (v, slope) -> v < 0 ? v * slope : v;
    } else if (step instanceof LayerStep.Clamp clamp) {
      return (v, unused) -> Math.max(clamp.low(), Math.min(clamp.high(), v));
    } else if (step instanceof LayerStep.Curve curve) {
      return (v, unused) -> curve.at(v);
    }
    return (v, factor) -> v * factor;
  }
}
