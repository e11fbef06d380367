package merit.onnx.fixed;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Reals;
import merit.onnx.layer.Target;
import merit.onnx.layer.Walk;
import merit.ref.BadInputException;

/** What a run of the calibration samples in floating point shows of every value's size. */
public final class Observations implements Evaluator.Observer {
  /** The lowest and highest of some values. */
  static final class Span {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;

    void add(double value) {
      if (!(value >= low)) {
        low = Math.min(low, value);
      }
      if (!(value <= high)) {
        high = Math.max(high, value);
      }
    }

    double peak() {
      return low > high ? 0 : Math.max(-low, high);
    }
  }

  /** A tensor's span, and the largest magnitude of each element. */
  static final class Seen {
    final Span span = new Span();
    final float[] peaks;
    boolean whole = true;

    Seen(int elements) {
      peaks = new float[elements];
    }
  }

  private final List<Layer> layers;
  private final Format format;
  private final Map<Buffer, Seen> tensors = new HashMap<>();
  private final IdentityHashMap<Layer, Span[]> stages = new IdentityHashMap<>();
  private final IdentityHashMap<Layer, double[]> inverses = new IdentityHashMap<>();
  private final IdentityHashMap<Layer, double[]> products = new IdentityHashMap<>();
  private int samples;

  public Observations(List<Layer> layers, Target target) {
    this.layers = layers;
    format = new Format(target);
    for (Layer layer : layers) {
      stages.put(
          layer, Stream.generate(Span::new).limit(layer.steps().size() + 1).toArray(Span[]::new));
      for (BufferAccess read : layer.reads()) {
        if (read.view().isConstant()) {
          requireFinite(layer, read.buffer().values().peak(), "a constant");
        }
      }
    }
  }

  /** Runs one sample of all the inputs. */
  public void observe(Map<Buffer, Reals> inputs) {
    inputs.forEach(this::see);
    new Evaluator(this).run(layers, inputs, List.of());
    samples++;
  }

  @Override
  public boolean watchesPartialSums() {
    return !format.isWide();
  }

  @Override
  public void stage(Layer layer, int stage, double[] values, double partialPeak) {
    if (stage == 0) {
      return;
    }
    Span span = stages(layer)[stage];
    for (double value : values) {
      span.add(value);
    }
    if (partialPeak > span.peak()) {
      span.add(partialPeak);
    }
    if (layer.steps().get(stage - 1) instanceof LayerStep.Apply apply && apply.inverts()) {
      double[] peaks = inverses.computeIfAbsent(layer, unused -> new double[values.length]);
      Arrays.setAll(peaks, point -> Math.max(peaks[point], Math.abs(values[point])));
    }
  }

  @Override
  public void finished(Layer layer, Evaluator evaluator) {
    Buffer buffer = layer.store().buffer();
    Reals values = evaluator.get(buffer);
    Seen seen = seen(buffer);
    for (int element : Walk.elements(layer.store(), layer.parallel())) {
      see(seen, element, values.at(element));
    }
    Stream.concat(Stream.of(seen.span), Stream.of(stages(layer)))
        .forEach(span -> requireFinite(layer, span.peak(), "a result"));
    LayerStep.Dot dot = layer.dot();
    if (dot != null && format.losesInSums()) {
      double[] counts =
          evaluator.countProducts(
              layer, dot, roundsToZero(layer.read()), roundsToZero(dot.operand()));
      double[] totals = products.computeIfAbsent(layer, unused -> new double[counts.length]);
      Arrays.setAll(totals, point -> totals[point] + counts[point]);
    }
  }

  List<Layer> layers() {
    return layers;
  }

  Format format() {
    return format;
  }

  int samples() {
    return samples;
  }

  Seen seen(Buffer buffer) {
    return tensors.computeIfAbsent(buffer, unused -> new Seen(buffer.elements()));
  }

  /** The span after each step, at that step's number counted from 1. */
  Span[] stages(Layer layer) {
    return Objects.requireNonNull(stages.get(layer));
  }

  /** The peak at each point of a layer's negative power, which nothing else bounds. */
  double[] inverses(Layer layer) {
    return Objects.requireNonNull(inverses.get(layer));
  }

  /** For each point of a dot step, the products that were not 0, summed over the samples. */
  double[] products(Layer layer) {
    return Objects.requireNonNull(products.get(layer));
  }

  private void see(Buffer input, Reals values) {
    Seen seen = seen(input);
    for (int element = 0; element < values.size(); element++) {
      see(seen, element, values.at(element));
    }
  }

  private static void see(Seen seen, int element, double value) {
    seen.span.add(value);
    seen.whole = seen.whole && value == Math.rint(value);
    if (Math.abs(value) > seen.peaks[element]) {
      seen.peaks[element] = (float) Math.abs(value);
    }
  }

  private double roundsToZero(BufferAccess access) {
    Buffer buffer = access.buffer();
    double peak = buffer.isConstant() ? buffer.values().peak() : seen(buffer).span.peak();
    return Format.scale(peak, Short.SIZE) / 2;
  }

  private static void requireFinite(Layer layer, double peak, String what) {
    if (!(peak <= Float.MAX_VALUE)) {
      throw new BadInputException(
          "node " + layer.origins().get(0) + " has " + what + " that is infinite or not a number");
    }
  }
}
