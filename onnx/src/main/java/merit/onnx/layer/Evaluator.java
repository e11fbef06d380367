package merit.onnx.layer;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.BadInputException;

/** Runs layers in floating point: to fold constants, to find ranges, and to check a result. */
public final class Evaluator {
  /** Sees the values at a layer's points after the read, which is stage 0, and after each step. */
  public interface Observer {
    /** {@code partialPeak} is the largest magnitude on the way to a sum, where that is known. */
    default void stage(Layer layer, int stage, double[] values, double partialPeak) {}

    /** The layer has stored its result, and all that it read is still there. */
    default void finished(Layer layer, Evaluator evaluator) {}

    /** Whether the partial sums of dot steps are worth several times the work. */
    default boolean watchesPartialSums() {
      return false;
    }
  }

  private final Map<Buffer, Reals> memory = new HashMap<>();
  private final Observer observer;
  private final boolean single;

  private Evaluator(Observer observer, boolean single) {
    this.observer = observer;
    this.single = single;
  }

  /** Keeps tensors in float32, as a model does. */
  public Evaluator(Observer observer) {
    this(observer, true);
  }

  public Evaluator() {
    this(new Observer() {});
  }

  /** Keeps tensors in double precision, which holds sizes and positions exactly. */
  public static Evaluator exact() {
    return new Evaluator(new Observer() {}, false);
  }

  public Reals get(Buffer buffer) {
    return buffer.isConstant()
        ? buffer.values()
        : memory.computeIfAbsent(buffer, unused -> Reals.zeros(buffer.elements(), single));
  }

  /** Runs all layers, and frees each tensor after its last use unless it is to be kept. */
  public Evaluator run(List<Layer> layers, Map<Buffer, Reals> inputs, Collection<Buffer> kept) {
    memory.putAll(inputs);
    Map<Buffer, Integer> lastUses = new HashMap<>();
    for (int place = 0; place < layers.size(); place++) {
      for (BufferAccess read : layers.get(place).reads()) {
        lastUses.put(read.buffer(), place);
      }
    }
    kept.forEach(lastUses::remove);
    for (int place = 0; place < layers.size(); place++) {
      run(layers.get(place));
      for (BufferAccess read : layers.get(place).reads()) {
        if (lastUses.getOrDefault(read.buffer(), -1) == place) {
          memory.remove(read.buffer());
        }
      }
    }
    return this;
  }

  public void run(Layer layer) {
    try {
      store(layer, values(layer));
    } catch (BadInputException | ArithmeticException e) {
      throw new BadInputException("node " + layer.origins().get(0) + " is too large", e);
    }
    observer.finished(layer, this);
  }

  /** For each point, the products of a dot step whose factors both exceed their thresholds. */
  public double[] countProducts(
      Layer layer, LayerStep.Dot dot, double readAbove, double operandAbove) {
    DotProduct counts =
        new DotProduct(
            flags(layer.read(), readAbove), flags(dot.operand(), operandAbove), layer, dot, false);
    counts.run();
    return counts.sums();
  }

  private Walk flags(BufferAccess access, double threshold) {
    return new Walk(access, get(access.buffer()).map(v -> Math.abs(v) > threshold ? 1 : 0));
  }

  private double[] values(Layer layer) {
    List<LayerIndex> points = layer.points();
    double[] values = layer.dot() == null ? walk(layer.read()).gather(points) : new double[0];
    observer.stage(layer, 0, values, 0);
    for (int stage = 1; stage <= layer.steps().size(); stage++) {
      LayerStep step = layer.steps().get(stage - 1);
      double partialPeak = 0;
      if (step instanceof LayerStep.Dot dot) {
        DotProduct product =
            new DotProduct(
                walk(layer.read()), walk(dot.operand()), layer, dot, observer.watchesPartialSums());
        partialPeak = product.run();
        values = product.sums();
      } else if (step instanceof LayerStep.Pool pool) {
        points = layer.parallel();
        double[] pooled = new double[LayerIndex.points(points)];
        partialPeak = pool(pool.kind(), values, pooled);
        values = pooled;
      } else {
        apply((LayerStep.Local) step, points, values);
      }
      observer.stage(layer, stage, values, partialPeak);
    }
    return values;
  }

  private void store(Layer layer, double[] values) {
    Reals stored = get(layer.store().buffer());
    Encoding declared = layer.store().buffer().declared();
    int[] elements = Walk.elements(layer.store(), layer.parallel());
    for (int point = 0; point < elements.length; point++) {
      int element = elements[point];
      stored.set(
          element, declared == null ? values[point] : declared.rounded(values[point], element));
    }
  }

  private Walk walk(BufferAccess access) {
    return new Walk(access, get(access.buffer()));
  }

  private static double pool(LayerStep.Reduction kind, double[] values, double[] pooled) {
    int window = values.length / pooled.length;
    double peak = 0;
    for (int point = 0; point < pooled.length; point++) {
      int first = point * window;
      double sum = 0;
      int largest = first;
      for (int place = first; place < first + window; place++) {
        if (kind == LayerStep.Reduction.SUM) {
          sum += values[place];
          peak = Math.max(peak, Math.abs(sum));
        } else if (values[place] > values[largest]
            || (values[place] == values[largest] && kind == LayerStep.Reduction.LAST_LARGEST)) {
          largest = place;
        }
      }
      pooled[point] =
          kind == LayerStep.Reduction.SUM
              ? sum
              : kind.givesPlace() ? largest - first : values[largest];
    }
    return peak;
  }

  private void apply(LayerStep.Local step, List<LayerIndex> points, double[] values) {
    BufferAccess operand = step.operand();
    double[] operands = operand == null ? null : walk(operand).gather(points);
    for (int point = 0; point < values.length; point++) {
      values[point] = step.apply(values[point], operands == null ? 0 : operands[point]);
    }
  }
}
