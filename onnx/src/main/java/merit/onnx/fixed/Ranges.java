package merit.onnx.fixed;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerStep;
import merit.ref.BadInputException;

/** What the calibration samples show of every value's size, from a run in floating point. */
public final class Ranges {
  private final List<Layer> layers;
  private final Format format;
  private final Map<Buffer, Double> tensors = new HashMap<>();
  private final Map<Buffer, Layer> lastReaders = new HashMap<>();
  private final IdentityHashMap<Layer, double[]> stages = new IdentityHashMap<>();
  private final IdentityHashMap<Layer, double[]> products = new IdentityHashMap<>();
  private final Map<Buffer, DoubleSummaryStatistics> outputs = new HashMap<>();
  private int samples;

  public Ranges(List<Layer> layers, Set<Buffer> outputs, Format format) {
    outputs.forEach(output -> this.outputs.put(output, new DoubleSummaryStatistics()));
    this.layers = layers;
    this.format = format;
    for (Layer layer : layers) {
      stages.put(layer, new double[layer.steps().size() + 1]);
      for (BufferAccess read : layer.reads()) {
        lastReaders.put(read.buffer(), layer);
        if (read.view().isConstant()) {
          requireFinite(layer, Evaluator.peak(read.buffer().values()), "a constant");
          widen(read.buffer(), Evaluator.peak(read.buffer().values()));
        }
        // A tensor's format must also hold what it is padded with.
        if (Double.isFinite(read.border().value())) {
          widen(read.buffer(), Math.abs(read.border().value()));
        }
      }
    }
  }

  /** Runs one sample of all the inputs. */
  @SuppressWarnings("ReferenceEquality")
  public void observe(Map<Buffer, double[]> inputs) {
    Evaluator evaluator = new Evaluator();
    inputs.forEach(evaluator::set);
    inputs.forEach((input, values) -> widen(input, Evaluator.peak(values)));
    for (Layer layer : layers) {
      double[] peaks = run(evaluator, layer);
      double[] known = stages(layer);
      Arrays.setAll(known, stage -> Math.max(known[stage], peaks[stage]));
      for (int stage = 1; stage < peaks.length; stage++) {
        requireFinite(layer, peaks[stage], "a result");
      }
      widen(layer.store().buffer(), peaks[peaks.length - 1]);
      if (format.isNarrow()
          && peaks.length > 1
          && layer.steps().get(0) instanceof LayerStep.Dot dot) {
        countProducts(evaluator, layer, dot);
      }
      layer.reads().stream()
          .filter(
              read ->
                  lastReaders.get(read.buffer()) == layer && !outputs.containsKey(read.buffer()))
          .forEach(read -> evaluator.release(read.buffer()));
    }
    outputs.forEach((output, seen) -> Arrays.stream(evaluator.get(output)).forEach(seen));
    samples++;
  }

  /**
   * Refuses an output that is a small ripple on a large level, which would come out flat. A few
   * values may lie close by chance, and a level that differs only in float32's last bits is flat.
   */
  public void requireResolved(String name, Buffer output) {
    DoubleSummaryStatistics seen = Objects.requireNonNull(outputs.get(output));
    double range = seen.getMax() - seen.getMin();
    double unit = Math.scalb(1.0, -Format.forTensor(peak(output)));
    if (seen.getCount() >= 100
        && range > 8 * Math.ulp((float) peak(output))
        && range < 100 * unit) {
      throw new BadInputException(
          ("output '%s' varies only from %s to %s, which 16 bits cannot resolve to 1 %%; subtract"
                  + " that level from the data, or calibrate on data that varies more")
              .formatted(name, (float) seen.getMin(), (float) seen.getMax()));
    }
  }

  double peak(Buffer buffer) {
    return tensors.getOrDefault(buffer, 0.0);
  }

  /** The peak after the read, and after each step. */
  double[] stages(Layer layer) {
    return Objects.requireNonNull(stages.get(layer));
  }

  /**
   * For each point of a dot step in a narrow format, the mean number of products that are not 0.
   */
  double[] products(Layer layer) {
    return Arrays.stream(Objects.requireNonNull(products.get(layer)))
        .map(n -> n / samples)
        .toArray();
  }

  private static double[] run(Evaluator evaluator, Layer layer) {
    try {
      return evaluator.run(layer);
    } catch (BadInputException | ArithmeticException e) {
      throw new BadInputException("node " + layer.origins().get(0) + " is too large", e);
    }
  }

  private void countProducts(Evaluator evaluator, Layer layer, LayerStep.Dot dot) {
    double[] counts =
        evaluator.countProducts(
            layer, dot, roundsToZero(layer.read()), roundsToZero(dot.operand()));
    double[] totals = products.computeIfAbsent(layer, unused -> new double[counts.length]);
    Arrays.setAll(totals, point -> totals[point] + counts[point]);
  }

  private double roundsToZero(BufferAccess access) {
    return Math.scalb(0.5, -Format.forConstant(peak(access.buffer())));
  }

  private void widen(Buffer buffer, double peak) {
    tensors.merge(buffer, peak, Math::max);
  }

  private static void requireFinite(Layer layer, double peak, String what) {
    if (!(peak <= Float.MAX_VALUE)) {
      throw new BadInputException(
          "node " + layer.origins().get(0) + " has " + what + " that is infinite or not a number");
    }
  }
}
