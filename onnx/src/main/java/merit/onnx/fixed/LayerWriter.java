package merit.onnx.fixed;

import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerStep;
import org.jspecify.annotations.Nullable;

/** Writes a layer's steps in fixed point, each with as many fraction bits as its range allows. */
final class LayerWriter {
  private final Layer layer;
  private final Ranges ranges;
  private final Format format;
  private final Quantizer quantizer;
  private final KernelText text;
  private final double[] peaks;

  /**
   * A last clamp waits for the output's format: after the shift, the store does a ReLU for free.
   */
  private final LayerStep.@Nullable Clamp lastClamp;

  private final Term result;

  LayerWriter(Layer layer, Ranges ranges, Format format, Quantizer quantizer) {
    this.layer = layer;
    this.ranges = ranges;
    this.format = format;
    this.quantizer = quantizer;
    text = new KernelText(layer);
    peaks = ranges.stages(layer);
    int steps = layer.steps().size();
    lastClamp = steps > 0 && layer.steps().get(steps - 1) instanceof LayerStep.Clamp c ? c : null;
    result = value(lastClamp == null ? steps : steps - 1);
  }

  /** More fraction bits than this would hold no more information. */
  int finestFraction() {
    return layer.steps().isEmpty() && layer.read().isLiteral()
        ? Integer.MAX_VALUE
        : result.fraction();
  }

  FixedKernel finish() {
    FixedTensor output = quantizer.tensor(layer.store().buffer());
    Term value = result.withFraction(output.fraction());
    return text.finish(layer, output, (lastClamp == null ? value : clamp(value, lastClamp)).text());
  }

  /** The value after some of the steps. */
  private Term value(int stage) {
    if (stage == 0) {
      return read("I", layer.read(), Integer.MAX_VALUE);
    }
    LayerStep step = layer.steps().get(stage - 1);
    if (step instanceof LayerStep.Dot dot) {
      return dot(dot, null);
    } else if (stage == 2
        && layer.steps().get(0) instanceof LayerStep.Dot dot
        && step instanceof LayerStep.Add add
        && add.isBias()) {
      return dot(dot, add.operand());
    } else if (step instanceof LayerStep.Pool pool) {
      return pool(pool, stage);
    }
    Term value = value(stage - 1);
    int room = format.forAccumulator(Math.max(peaks[stage - 1], peaks[stage]));
    if (step instanceof LayerStep.Add add) {
      return add(value, add, room);
    } else if (step instanceof LayerStep.Multiply multiply) {
      return multiply(value, multiply.operand(), stage);
    } else if (step instanceof LayerStep.Leak leak) {
      Term x = variable(factor(value, stage - 1));
      Term leaked = product(x, read("S", leak.operand(), Integer.MAX_VALUE));
      int fraction = Math.min(leaked.fraction(), room);
      return Term.computed(
          "%s < 0 ? %s : %s"
              .formatted(
                  x.text(), leaked.withFraction(fraction).text(), x.withFraction(fraction).text()),
          fraction);
    } else if (step instanceof LayerStep.Clamp clamp) {
      return clamp(value.atMost(room), clamp);
    }
    return Lookup.write((LayerStep.Curve) step, variable(value), peaks[stage - 1], text);
  }

  private Term dot(LayerStep.Dot dot, @Nullable BufferAccess given) {
    Term product = product(value(0), read("F", dot.operand(), Integer.MAX_VALUE));
    BufferAccess bias = given == null ? BufferAccess.scalar(0) : given;
    double peak = peaks[1] + peak(bias);
    // Room for a residual now saves a shift after the loop.
    for (int n = 1;
        n < layer.steps().size() && layer.steps().get(n) instanceof LayerStep.Add add;
        n++) {
      peak = Math.max(peak, Math.max(peaks[n + 1], peak(add.operand())));
    }
    product = product.atMost(format.forAccumulator(peak));
    if (format.isNarrow()) {
      bias = RoundingBias.add(bias, product, layer.points(), ranges.products(layer));
    }
    String sum = text.fresh("acc");
    text.line(sum + " = " + aligned("B", bias, product.fraction()).text());
    text.open("for", dot.loops());
    text.line(sum + " += " + product.text());
    text.close(dot.loops());
    return Term.computed(sum, product.fraction());
  }

  private Term pool(LayerStep.Pool pool, int stage) {
    String name = text.fresh(pool.max() ? "best" : "total");
    text.line(name + " = " + (!pool.max() ? 0 : stage == 1 ? Short.MIN_VALUE : ~format.largest()));
    text.open("for", pool.loops());
    Term value = value(stage - 1);
    int fraction = value.fraction();
    if (pool.max()) {
      text.line("%s = max(%s, %s)".formatted(name, name, value.text()));
    } else {
      fraction = Math.min(fraction, format.forAccumulator(peaks[stage]));
      // Rounding down each of many terms would add up.
      long half = (1L << Math.min(value.fraction() - fraction, format.accBits() - 1)) / 2;
      Term rounded =
          half == 0 ? value : Term.computed(value.operand() + " + " + half, value.fraction());
      text.line(name + " += " + rounded.withFraction(fraction).text());
    }
    text.close(pool.loops());
    return new Term(name, fraction, fraction, pool.max() && value.stored());
  }

  private Term add(Term value, LayerStep.Add add, int room) {
    BufferAccess operand = add.operand();
    int fraction = Math.min(room, format.forAccumulator(peak(operand)));
    fraction = Math.min(fraction, Math.max(value.fraction(), fraction(operand)));
    String right = aligned(add.isBias() ? "B" : "R", operand, fraction).operand();
    return Term.computed(
        value.withFraction(fraction).operand() + (add.subtracts() ? " - " : " + ") + right,
        fraction);
  }

  private Term multiply(Term value, BufferAccess operand, int stage) {
    if (operand.isLiteral()) {
      double factor = operand.buffer().values()[0];
      int power = Math.getExponent(factor);
      if (factor == Math.scalb(1.0, power)) {
        return new Term(
            value.base(), value.exactFraction() - power, value.fraction() - power, value.stored());
      }
    }
    return product(factor(value, stage - 1), read("S", operand, Integer.MAX_VALUE))
        .atMost(format.forAccumulator(peaks[stage]));
  }

  private Term factor(Term value, int stage) {
    return value.stored() ? value : value.atMost(format.forFactor(peaks[stage]));
  }

  private static Term product(Term left, Term right) {
    return Term.computed(
        left.operand() + " * " + right.operand(), left.fraction() + right.fraction());
  }

  /** A bound that no value can pass is left out. */
  private Term clamp(Term value, LayerStep.Clamp clamp) {
    String clamped = value.text();
    double high = Format.scale(clamp.high(), value.fraction());
    double low = Format.scale(clamp.low(), value.fraction());
    if (high < format.largest()) {
      clamped = "min(%s, %d)".formatted(clamped, (long) high);
    }
    if (low > ~format.largest()) {
      clamped = "max(%s, %d)".formatted(clamped, (long) low);
    }
    return Term.computed(clamped, value.fraction());
  }

  /** The value in a variable, for a step that uses it twice. */
  private Term variable(Term value) {
    String name = text.fresh("v");
    text.line(name + " = " + value.text());
    return new Term(name, value.fraction(), value.fraction(), value.stored());
  }

  private Term aligned(String role, BufferAccess access, int fraction) {
    return access.isLiteral()
        ? Term.computed("" + (long) Format.scale(access.buffer().values()[0], fraction), fraction)
        : read(role, access, fraction).withFraction(fraction);
  }

  private Term read(String role, BufferAccess access, int mostConstantFraction) {
    int fraction =
        access.view().isConstant()
            ? Math.min(fraction(access), mostConstantFraction)
            : fraction(access);
    return Term.stored(
        access.isLiteral()
            ? "" + Format.toShort(access.buffer().values()[0], fraction)
            : text.read(role, access, new FixedTensor(access.buffer(), fraction)),
        fraction);
  }

  private int fraction(BufferAccess access) {
    return access.view().isConstant()
        ? Format.forConstant(peak(access))
        : quantizer.tensor(access.buffer()).fraction();
  }

  private double peak(BufferAccess access) {
    return access.view().isConstant()
        ? Math.max(ranges.peak(access.buffer()), Evaluator.peak(access.buffer().values()))
        : ranges.peak(access.buffer());
  }
}
