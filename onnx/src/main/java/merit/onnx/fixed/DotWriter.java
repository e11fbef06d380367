package merit.onnx.fixed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;
import merit.onnx.layer.Walk;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/**
 * Writes a layer's sum of products, with the known factors and addends that follow it. A sum of
 * bytes takes the form that dense lanes run: the bare product, with zero points in the bias.
 */
final class DotWriter {
  private final Layer layer;
  private final LayerStep.Dot dot;
  private final Stages stages;
  private final Ranges ranges;
  private final Scaling scaling;
  private final Format format;
  private final List<LayerIndex> loops;

  /** The steps that are written here make gain × (sum + bias). */
  private Field gain = Field.of(1);

  private Field bias = Field.ZERO;
  private int steps = 1;

  DotWriter(Layer layer, LayerStep.Dot dot, Ranges ranges, Scaling scaling) {
    this.layer = layer;
    this.dot = dot;
    this.ranges = ranges;
    this.scaling = scaling;
    stages = ranges.stages(layer);
    format = scaling.format;
    loops = new ArrayList<>(dot.loops());
    while (steps < layer.steps().size() && takes(layer.steps().get(steps))) {
      steps++;
    }
  }

  /** How many of the layer's steps this writes. */
  int steps() {
    return steps;
  }

  /** Adds to what the steps that are written here give, at no cost. */
  void add(Field addend) {
    bias = bias.plus(addend.over(gain));
  }

  private boolean takes(LayerStep step) {
    if (step instanceof LayerStep.Add add && add.isBias()) {
      bias = bias.plus(Field.of(add.operand()).over(gain));
      return true;
    } else if (step instanceof LayerStep.Multiply multiply && multiply.isGain()) {
      Field factor = Field.of(multiply.operand());
      if (format.isWide() && factor.abs().min() > 0) {
        gain = gain.times(factor);
        return true;
      }
    }
    return false;
  }

  Term write(BiFunction<String, BufferAccess, Term> reader) {
    Term input = reader.apply("I", layer.read());

    if (!dot.operand().view().isConstant()) {
      Term other = reader.apply("F", dot.operand());
      return sum(
          scaling.factor(input, stages.factorRoom(0), loops),
          scaling.factor(other, stages.room(dot.operand()), loops),
          Field.ZERO);
    }

    Field zeros = input.offset().over(input.scale()).map(steps -> -Math.rint(steps));
    if (!input.fitsMultiplier() || !zeros.isUniform() || !Filters.canAbsorb(dot, input.scale())) {
      return weighted(scaling.factor(input, stages.factorRoom(0), loops), 0);
    }
    return weighted(input, zeros.max());
  }

  private Term weighted(Term input, double zero) {
    // A scale that differs between the terms of a sum goes into the weights.
    boolean absorbs = input.scale().variesAlong(loops);
    Field outside = absorbs ? Field.of(1) : input.scale();
    Filters filters = new Filters(dot, absorbs ? input.scale() : Field.of(1));
    Encoding declared = dot.operand().buffer().declared();
    Field given = declared == null ? Field.ZERO : declared.scale(dot.operand());
    boolean keeps =
        dot.operand().buffer().isDeclaredBytes()
            && format.isWide()
            && !absorbs
            && !given.variesAlong(loops);
    boolean bytes = keeps || (declared == null && input.isByte() && format.target().quantizes());
    Field scale = keeps ? given : rowScales(filters, outside, bytes);

    boolean dense = input.isByte() && bytes && !layer.read().indices().containsAll(dot.rows());
    List<List<LayerIndex>> axes = axes(input.isByte(), dense);
    Filters.Codes codes = filters.codes(scale, axes.stream().flatMap(List::stream).toList());
    ElementType type = bytes ? codes.type() : ElementType.INT16;
    Tensor weights = new Tensor(List.of(codes.values.length), codes.values);
    if (dense && type == ElementType.INT16) {
      weights = codes.halves();
      loops.add(0, new LayerIndex("half", 2));
      axes.set(0, Stream.concat(dot.rows().stream(), Stream.of(loops.get(0))).toList());
    } else {
      weights = weights.as(type);
    }
    Field scales = Field.of(dot.rows(), codes.scales);
    return sum(
        Term.of(input.text(), outside, input.low(), input.high()),
        Term.of(
            scaling.text.weights(weights, axes),
            scales,
            bytes ? Byte.MIN_VALUE : Short.MIN_VALUE,
            bytes ? Byte.MAX_VALUE : Short.MAX_VALUE),
        Field.of(dot.rows(), codes.sums).times(-zero));
  }

  /** A row of tiny weights gets no scale so fine that its bias would crowd out the other rows. */
  private Field rowScales(Filters filters, Field inputScale, boolean bytes) {
    Field peaks = filters.peaks();
    if (!format.isWide()) {
      return format.scale(peaks, Short.SIZE);
    }
    List<LayerIndex> others = layer.points().stream().filter(i -> !dot.rows().contains(i)).toList();
    Field biasInInputs = bias.over(inputScale).abs().maxAlong(others);
    if (bytes) {
      Field least = biasInInputs.times(4.0 / format.largest());
      return peaks.times(1.0 / Byte.MAX_VALUE).atLeast(least).map(scale -> scale == 0 ? 1 : scale);
    }
    return format.scale(peaks.atLeast(biasInInputs.times(1.0 / Short.MAX_VALUE)), Short.SIZE);
  }

  /** Beside bytes, the terms of a dense sum lie together, and otherwise the filters do. */
  private List<List<LayerIndex>> axes(boolean byteInput, boolean dense) {
    List<List<LayerIndex>> axes = new ArrayList<>();
    if (byteInput) {
      loops.forEach(loop -> axes.add(List.of(loop)));
      axes.add(dense ? 0 : axes.size(), dot.rows());
    } else {
      for (int axis = 0; axis < dot.operand().view().rank(); axis++) {
        axes.add(List.copyOf(dot.operand().indices(axis)));
      }
      // Weights that were broadcast are the same all along some loop.
      loops.stream()
          .filter(loop -> !dot.operand().indices().contains(loop))
          .forEach(loop -> axes.add(List.of(loop)));
    }
    return axes;
  }

  /** {@code correction} counts products that the input's zero point adds. */
  private Term sum(Term left, Term right, Field correction) {
    Field exact = left.scale().times(right.scale());
    Field offset = bias.plus(correction.times(exact));
    boolean bytes = left.isByte() && right.isByte();
    int shift = bytes ? 0 : (int) format.shifts(room(offset).over(exact.abs())).max();
    Term product = new Arithmetic(scaling).shiftedProduct(left, right, shift);
    if (shift > 0 && format.losesInSums()) {
      offset = offset.plus(roundingLoss(shift, offset.indices()).times(product.scale()));
    }
    KernelText text = scaling.text;
    if (format.isWide()) {
      text.tapCoefficients(dot.operand().view().isConstant() ? dot.rows() : List.of());
    }
    Field start = offset.over(product.scale());
    Field held = start.map(codes -> Math.abs(codes) < format.largest() ? Math.rint(codes) : 0);
    String sum = text.assign("acc", text.coefficient(held));
    text.open(loops);
    text.line(sum + " += " + product.text());
    text.close(loops);
    Field rest = offset.with(start, (real, codes) -> Math.abs(codes) < format.largest() ? 0 : real);
    return scaling.computed(sum, product.scale()).plus(rest).times(gain);
  }

  private Field room(Field offset) {
    Field room = stages.room(1).plus(offset.abs().times(Math.min(4, format.guard())));
    // Room for a residual now saves a shift after the loop.
    for (int n = steps; n < layer.steps().size(); n++) {
      if (!(layer.steps().get(n) instanceof LayerStep.Add add)) {
        break;
      }
      room = room.atLeast(stages.room(n + 1)).atLeast(stages.room(add.operand()));
    }
    return room;
  }

  /**
   * A shifted product that is not 0 loses half a unit on average, since {@code >>} rounds down. In
   * a narrow accumulator hundreds of those losses show, so the bias gives back their mean.
   */
  private Field roundingLoss(int shift, List<LayerIndex> ofBias) {
    Observations seen = ranges.observations();
    double[] products = seen.products(layer);
    double[] losses = new double[LayerIndex.points(ofBias)];
    int[] owners =
        Walk.elements(View.variable(LayerIndex.extents(ofBias)).along(ofBias), layer.points());
    double share = (double) losses.length / owners.length / seen.samples();
    for (int point = 0; point < owners.length; point++) {
      losses[owners[point]] += products[point] * share * (1 - Math.scalb(1.0, -shift)) / 2;
    }
    return Field.of(ofBias, losses);
  }
}
