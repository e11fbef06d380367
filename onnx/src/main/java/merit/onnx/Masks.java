package merit.onnx;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.onnx.model.Graph;
import org.jspecify.annotations.Nullable;

/**
 * Finds the huge numbers that stand for minus infinity, in masks and paddings, and makes them just
 * large enough. One is replaced only if the calibration samples then give the same outputs, so it
 * does not matter which operators follow it.
 */
final class Masks {
  /** Exporters use −10,000, −1e9, the lowest float or −∞. */
  private static final double HUGE = 9999;

  /** Low enough for a softmax, where it is not known what the mask will be added to. */
  private static final double USUAL_DEPTH = 16;

  private static final int MOST_SAMPLES = 8;
  private static final int MOST_TRIES = 5;

  private final List<Map<String, Reals>> samples;
  private final Map<String, Double> floors = new HashMap<>();

  /** For each huge number, the largest magnitude that it is added to or lies beside. */
  private final Map<Double, Double> neighbours = new TreeMap<>();

  private Graph graph;

  Masks(Graph original, Batch calibration, Set<String> inputs) {
    graph = original;
    samples =
        IntStream.range(0, Math.min(MOST_SAMPLES, calibration.size()))
            .mapToObj(number -> calibration.raw(inputs, number))
            .toList();
    List<String> masks = inputs.stream().filter(this::holdsMask).toList();
    if (masks.isEmpty() && graph.layers().stream().allMatch(layer -> suspects(layer).isEmpty())) {
      return;
    }
    List<Map<String, Reals>> expected =
        samples.stream().map(sample -> original.evaluate(sample, new Neighbours())).toList();
    for (String name : masks) {
      search(USUAL_DEPTH, HUGE, depth -> agrees(graph, with(name, -depth), expected))
          .ifPresent(depth -> floors.put(name, -depth));
    }
    neighbours.forEach(
        (value, beside) ->
            search(2 * beside, Math.abs(value), d -> agrees(replaced(value, d), floors, expected))
                .ifPresent(depth -> graph = replaced(value, depth)));
  }

  Graph graph() {
    return graph;
  }

  /** For inputs that are masks, the value to which lower ones are raised. */
  Map<String, Double> floors() {
    return floors;
  }

  /** Twice the first depth that does, which leaves room for other data. */
  private static OptionalDouble search(double first, double original, DoublePredicate does) {
    return DoubleStream.iterate(first == 0 ? 1 : first, depth -> 4 * depth)
        .limit(MOST_TRIES)
        .filter(depth -> 4 * depth < original && does.test(depth))
        .map(depth -> 2 * depth)
        .findFirst();
  }

  private Map<String, Double> with(String name, double floor) {
    Map<String, Double> more = new HashMap<>(floors);
    more.put(name, floor);
    return more;
  }

  private boolean agrees(Graph other, Map<String, Double> lows, List<Map<String, Reals>> expected) {
    for (int number = 0; number < samples.size(); number++) {
      Map<String, Reals> sample = new HashMap<>(samples.get(number));
      lows.forEach((name, low) -> sample.compute(name, (n, v) -> raised(v, low)));
      Map<String, Reals> actual = other.evaluate(sample);
      for (Map.Entry<String, Reals> output : expected.get(number).entrySet()) {
        if (!isClose(Objects.requireNonNull(actual.get(output.getKey())), output.getValue())) {
          return false;
        }
      }
    }
    return true;
  }

  private static Reals raised(@Nullable Reals values, double low) {
    return Objects.requireNonNull(values).map(value -> Math.max(value, low));
  }

  private static boolean isClose(Reals actual, Reals expected) {
    double noise = 1e-5 * expected.peak();
    return IntStream.range(0, expected.size())
        .allMatch(n -> Math.abs(actual.at(n) - expected.at(n)) <= noise);
  }

  private boolean holdsMask(String input) {
    return samples.stream().anyMatch(s -> lowestOfMask(Objects.requireNonNull(s.get(input))) < 0);
  }

  /** The lowest of some huge negative values among small ones, or 0 if they are not like that. */
  private static double lowestOfMask(Reals values) {
    double lowest = values.stream().min().orElse(0);
    boolean mask =
        lowest <= -HUGE && values.stream().allMatch(v -> v <= -HUGE || Math.abs(v) < HUGE / 10);
    return mask ? lowest : 0;
  }

  /** The huge numbers among a layer's padding, addends and factors. */
  private static List<Double> suspects(Layer layer) {
    List<Double> found = new ArrayList<>();
    BufferAccess.Border border = layer.read().border();
    if (layer.read().leaves() && border.value() <= -HUGE && !layer.startsWithMax()) {
      found.add(border.value());
    }
    layer.steps().stream().map(Masks::suspect).filter(value -> value != 0).forEach(found::add);
    return found;
  }

  private static double suspect(LayerStep step) {
    if (step instanceof LayerStep.Add add && add.isBias()) {
      return lowestOfMask(add.operand().buffer().values());
    } else if (step instanceof LayerStep.Multiply multiply && multiply.operand().isLiteral()) {
      double factor = multiply.operand().buffer().values().at(0);
      return Math.abs(factor) >= HUGE ? factor : 0;
    }
    return 0;
  }

  private Graph replaced(double value, double depth) {
    double moderate = Math.copySign(depth, value);
    UnaryOperator<BufferAccess> operand =
        access ->
            View.constant(
                    access.view().shape(),
                    access.buffer().values().map(v -> Math.abs(v) >= HUGE ? moderate : v))
                .at(access.subscripts());
    List<Layer> layers = new ArrayList<>();
    for (Layer layer : graph.layers()) {
      boolean pads = suspects(layer).contains(value) && layer.read().border().value() == value;
      layers.add(
          layer
              .withSteps(
                  layer.steps().stream()
                      .map(s -> suspect(s) == value ? s.map(operand) : s)
                      .toList())
              .map(
                  access ->
                      pads && access.leaves()
                          ? access.padded(new BufferAccess.Border(false, moderate))
                          : access));
    }
    return graph.withLayers(layers);
  }

  /** A huge factor makes a mask only of values that are all 0 or ±1. */
  private final class Neighbours implements Evaluator.Observer {
    @Override
    public void finished(Layer layer, Evaluator evaluator) {
      Reals read = evaluator.get(layer.read().buffer());
      boolean multiplies =
          layer.steps().stream().anyMatch(s -> s instanceof LayerStep.Multiply && suspect(s) != 0);
      for (double value : suspects(layer)) {
        double beside = read.stream().map(Math::abs).filter(v -> v < HUGE).max().orElse(HUGE);
        if (multiplies) {
          boolean flags = read.stream().allMatch(v -> v == 0 || Math.abs(v) == 1);
          beside = flags ? USUAL_DEPTH / 2 : Double.POSITIVE_INFINITY;
        } else if (!layer.steps().isEmpty()) {
          beside = Math.max(beside, USUAL_DEPTH / 2);
        }
        neighbours.merge(value, beside, Math::max);
      }
    }
  }
}
