package merit.onnx.fixed;

import java.util.ArrayList;
import java.util.List;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Curve;
import merit.onnx.layer.Field;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;

/** How large a layer's value gets after its read, which is stage 0, and after each step. */
final class Stages {
  /** Where large values cancel, their rounding is left: up to this share of them. */
  private static final double NOISE = 0x1p-13;

  private final Layer layer;
  private final Format format;
  private final Observations seen;
  private final Ranges ranges;
  private final List<Field> bounds = new ArrayList<>();
  private final List<Double> peaks = new ArrayList<>();

  /** Declared bytes bound all that follows from them, whatever the calibration data was. */
  private boolean declared;

  private double noise;

  Stages(Layer layer, Observations seen, Ranges ranges) {
    this.layer = layer;
    this.seen = seen;
    this.ranges = ranges;
    format = seen.format();
    declared = layer.reads().stream().allMatch(read -> ranges.isCertain(read.buffer()));
    bounds.add(ranges.bound(layer.read()));
    peaks.add(bounds.get(0).max());
    List<LayerIndex> points = layer.points();
    for (LayerStep step : layer.steps()) {
      points = step instanceof LayerStep.Pool ? layer.parallel() : points;
      declared &= !(step instanceof LayerStep.Apply apply && apply.curve().isEndless());
      double observed = seen.stages(layer)[bounds.size()].peak();
      Field before = bounds.get(bounds.size() - 1);
      Field bound = after(step, before, points, observed);
      // Nothing at all is known of a stage that was always 0, so its bound alone counts.
      noise = observed == 0 ? 0 : noise(step, before, bound);
      double peak = Math.max(observed, noise);
      boolean trusted = declared && format.isWide();
      bound = bound.atMost(trusted || peak == 0 ? Float.MAX_VALUE : peak * format.guard());
      bounds.add(bound);
      peaks.add(trusted ? bound.max() : peak);
    }
  }

  private double noise(LayerStep step, Field before, Field bound) {
    if (step instanceof LayerStep.Multiply) {
      return noise == 0 ? 0 : noise * bound.max() / before.max();
    }
    boolean sums =
        step instanceof LayerStep.Dot
            || step instanceof LayerStep.Add
            || (step instanceof LayerStep.Pool pool && pool.kind() == LayerStep.Reduction.SUM);
    return sums ? Math.max(noise, bound.max() * NOISE) : 0;
  }

  /** How large the result may be in whole numbers, even if it is 0 in real ones. */
  double noise() {
    return noise;
  }

  /** Whether the last bound is both sure and tight. */
  boolean isCertain() {
    return declared && layer.dot() == null;
  }

  /** What no data within the ranges of the layer's inputs can exceed, point by point. */
  Field bound(int stage) {
    return bounds.get(stage);
  }

  double peak(int stage) {
    return peaks.get(stage);
  }

  /** The lowest and highest values that the calibration gave. */
  Observations.Span span(int stage) {
    return stage == 0 ? seen.seen(layer.read().buffer()).span : seen.stages(layer)[stage];
  }

  /** What an accumulator must hold. */
  Field room(int stage) {
    return room(bound(stage), peak(stage), format.guard());
  }

  Field room(BufferAccess operand) {
    Field bound = ranges.bound(operand);
    return room(bound, bound.max(), format.guard());
  }

  /** What the 16 bits of a factor must hold. */
  Field factorRoom(int stage) {
    return room(bound(stage), peak(stage), Math.min(4, format.guard()));
  }

  private Field room(Field bound, double peak, double guard) {
    if (!format.isWide()) {
      return Field.of(peak * guard);
    }
    // A stored input may pass its own range up to three times before it saturates.
    Field room = bound.times(4);
    return peak == 0 ? room : room.atMost(peak * guard);
  }

  private Field after(LayerStep step, Field before, List<LayerIndex> points, double peak) {
    if (step instanceof LayerStep.Dot dot) {
      return dot.operand().view().isConstant()
          ? Filters.bound(dot, before)
          : sum(before.maxAlong(dot.loops()).times(ranges.bound(dot.operand())), dot.loops());
    } else if (step instanceof LayerStep.Pool pool) {
      return switch (pool.kind()) {
        case SUM -> sum(before, pool.loops());
        case MAX -> before.maxAlong(pool.loops());
        case FIRST_LARGEST, LAST_LARGEST -> Field.of(LayerIndex.points(pool.loops()));
      };
    } else if (step instanceof LayerStep.Apply apply && apply.curve().isEndless()) {
      return endless(apply, before, points, peak);
    } else if (step == LayerStep.Unary.IS_POSITIVE || step == LayerStep.Unary.IS_ZERO) {
      return Field.of(1);
    }
    BufferAccess operand = step.operand();
    LayerStep.Local local = (LayerStep.Local) step;
    Field corners =
        before.with(
            operand == null ? Field.ZERO : ranges.bound(operand),
            (a, b) ->
                Math.max(
                    Math.max(Math.abs(local.apply(a, b)), Math.abs(local.apply(a, -b))),
                    Math.max(Math.abs(local.apply(-a, b)), Math.abs(local.apply(-a, -b)))));
    return step instanceof LayerStep.Apply apply && apply.curve().isRamp()
        ? corners.atLeast(before)
        : corners;
  }

  private Field endless(LayerStep.Apply apply, Field before, List<LayerIndex> points, double peak) {
    Field atBound = before.map(bound -> bound == 0 ? 0 : apply.apply(bound, 0));
    if (apply.curve() == Curve.LOG) {
      return Field.of(Math.max(peak, 1) * format.guard());
    } else if (apply.curve() == Curve.EXP) {
      return atBound.atLeast(Field.of(1));
    } else if (!apply.inverts()) {
      return atBound;
    }
    List<LayerIndex> others = points.stream().filter(i -> !before.indices().contains(i)).toList();
    Field observed = Field.of(points, seen.inverses(layer)).maxAlong(others);
    return observed.atLeast(atBound).times(format.guard() / 4);
  }

  private static Field sum(Field terms, List<LayerIndex> loops) {
    return terms.maxAlong(loops).times(LayerIndex.points(loops));
  }
}
