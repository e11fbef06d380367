package merit.onnx.fixed;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import merit.onnx.layer.Curve;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerStep;
import merit.ref.kernel.Limits;

/**
 * Exp, Log and powers as floating point does them: shifts deal with the exponent, and a short table
 * with the rest. The relative error is about 2^-12 over the accumulator's whole range.
 */
final class Logarithms {
  /** Of a logarithm to base 2, and of a mantissa. */
  private static final int FRACTION = 14;

  private static final int ONE = 1 << FRACTION;
  private static final int STEPS = Limits.MAX_TABLE_ENTRIES - 1;
  private static final int LOOKUP_SHIFT = FRACTION - Integer.numberOfTrailingZeros(STEPS);

  /** The exponent of any float32 is within this. */
  private static final double LARGEST_EXPONENT = 128;

  private static final double LN_2 = Math.log(2);

  private final Scaling scaling;
  private final Format format;
  private final KernelText text;

  Logarithms(Scaling scaling) {
    this.scaling = scaling;
    format = scaling.format;
    text = scaling.text;
  }

  Term write(LayerStep.Apply apply, Term x, Field roomBefore, Field room) {
    if (apply.curve() == Curve.EXP) {
      boolean fits = (roomBefore.max() / LN_2 + LARGEST_EXPONENT) * ONE < format.largest();
      Term exponent = fits ? x : scaling.confined(x, roomBefore, LARGEST_EXPONENT * LN_2);
      return exp2(exponent.times(Field.of(1 / LN_2)), room);
    }
    Term value = scaling.settled(x, roomBefore);
    if (apply.curve() == Curve.LOG) {
      return log2(value).times(Field.of(LN_2));
    }
    double exponent = apply.parameter();
    Term base = scaling.variable(value);
    Term power = exp2(log2(Arithmetic.magnitude(base)).times(Field.of(exponent)), room);
    String code = power.text();
    if (Math.abs(exponent % 2) == 1) {
      code = "%s < 0 ? -%s : %2$s".formatted(base.text(), text.assign("power", code));
    }
    // The smallest code stands in for 0, and its root would be far from 0.
    return scaling.computed(
        exponent > 0 ? "%s ? (%s) : 0".formatted(base.text(), code) : code, power.scale());
  }

  private Term log2(Term x) {
    int top = x.high() <= Short.MAX_VALUE ? Short.SIZE - 1 : format.bits() - 1;
    String mantissa = text.assign("mantissa", "max(" + x.text() + ", 1)");
    String zeros = text.assign("zeros", "0");
    String small = text.fresh("small");
    for (int step = Integer.highestOneBit(top - 1); step > 0; step /= 2) {
      text.line("%s = %s < %d".formatted(small, mantissa, 1L << (top - step)));
      text.line("%s = %s ? %1$s << %d : %1$s".formatted(mantissa, small, step));
      text.line("%s += %1$s + %s".formatted(zeros, small));
    }
    String code =
        "lookup(%s, (%s >> %d) - %d, %d) - (%s << %d)"
            .formatted(
                table(f -> Math.log1p(f) / LN_2),
                mantissa,
                top - 1 - FRACTION,
                ONE,
                LOOKUP_SHIFT,
                zeros,
                FRACTION);
    return Term.of(code, Field.of(1.0 / ONE), -(double) top * ONE, ONE + 1)
        .plus(x.scale().map(scale -> top - 1 + Math.log(scale) / LN_2));
  }

  private Term exp2(Term exponent, Field room) {
    int top = format.bits() - 2;
    Field scale = format.scale(room, top + 1);
    Term ofCode = exponent.plus(scale.map(s -> -Math.getExponent(s)));
    String power =
        text.assign(
            "exponent",
            "min(%s, %d)".formatted(scaling.at(ofCode, Field.of(1.0 / ONE)).text(), top * ONE));

    return Term.of(
        "rescale(%d, lookup(%s, %s & %d, %d), %d - (%3$s >> %d))"
            .formatted(
                1L << top,
                table(f -> Math.pow(2, f)),
                power,
                ONE - 1,
                LOOKUP_SHIFT,
                top + FRACTION,
                FRACTION),
        scale,
        0,
        format.largest());
  }

  /** A function from 0 to 1. Its entries lean against the mean errors of chords and of rounding. */
  private String table(DoubleUnaryOperator function) {
    IntToDoubleFunction at = n -> function.applyAsDouble((double) n / STEPS);
    double[] values = new double[STEPS + 1];
    for (int n = 0; n <= STEPS; n++) {
      double bend = at.applyAsDouble(n - 1) - 2 * at.applyAsDouble(n) + at.applyAsDouble(n + 1);
      values[n] = at.applyAsDouble(n) - bend / 12 + 0.5 / ONE;
    }
    return text.table(Tables.codes(values, 1.0 / ONE));
  }
}
