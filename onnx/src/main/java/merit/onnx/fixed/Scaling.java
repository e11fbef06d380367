package merit.onnx.fixed;

import java.util.List;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Target;
import merit.ref.kernel.Limits;
import merit.ref.tensor.ElementType;

/** Changes the scales of terms: by a shift where that does, and otherwise by {@code rescale}. */
final class Scaling {
  /** What a rounding may add to an error that is already half a step. */
  private static final double NEGLIGIBLE_STEPS = 1.0 / 64;

  /** The place of a multiplier's leading bit. */
  private static final int MULTIPLIER_EXPONENT = Short.SIZE - 2;

  private static final int MOST_FINER = 256;

  /** From this multiplier on, its rounding moves a byte by at most an eighth of a step. */
  private static final int LEAST_BYTE_MULTIPLIER = 1024;

  /** A scale this much finer than a byte's loses nothing of it that counts. */
  private static final int FINER_THAN_BYTE = 32;

  final Format format;
  final KernelText text;

  Scaling(Format format, KernelText text) {
    this.format = format;
    this.text = text;
  }

  /** A term that may use all of the accumulator. */
  Term computed(String code, Field scale) {
    return Term.of(code, scale, ~format.largest(), format.largest());
  }

  /** The same value with the given scale and no offset. A shift rounds it down. */
  Term at(Term term, Field scale) {
    return convert(term, scale, false);
  }

  /** The same, but rounded to the nearest step where the build can. */
  Term rounded(Term term, Field scale) {
    return convert(term, scale, format.isWide());
  }

  /** The same for steps so coarse that the offset must not be rounded by itself. */
  Term nearest(Term term, Field scale) {
    Term moved = term.isConstant() ? term : withEarlyOffset(term, scale);
    boolean whole = term.isConstant() || fraction(moved.offset().over(scale)) <= NEGLIGIBLE_STEPS;
    return rounded(whole ? moved : at(moved, scale.times(1.0 / MOST_FINER)), scale);
  }

  /**
   * Whether a term is a byte that one product brings into a much finer scale. That joins a sum for
   * free, where {@code rescale} takes two cycles.
   */
  boolean canWiden(Term term, Field scale) {
    Field ratio = term.scale().over(scale);
    int shift = shift(ratio.max());
    return format.isWide()
        && term.isByte()
        && term.fitsMultiplier()
        && !term.isConstant()
        && shift >= 0
        && ratio.min() >= FINER_THAN_BYTE
        && Math.scalb(ratio.min(), shift) >= LEAST_BYTE_MULTIPLIER;
  }

  /** The code of such a byte in that scale, without its offset. */
  Term widened(Term term, Field scale) {
    Field ratio = term.scale().over(scale);
    int shift = shift(ratio.max());
    Field multipliers = ratio.map(r -> Math.min(Short.MAX_VALUE, Math.rint(Math.scalb(r, shift))));
    String product = term.operand() + " * " + text.constant(multipliers);
    return new Term(product, shift, scale, Field.ZERO, ~format.largest(), format.largest());
  }

  /** A scale that holds the room and loses nothing of the terms, so that they can meet there. */
  Field meeting(Field room, Term... terms) {
    Field finest = format.scale(room, format.bits());
    if (!format.isWide()) {
      return finest;
    }
    Field enough = format.scale(room, Target.WIDE_BITS);
    for (Term term : terms) {
      if (term.isBinary() && !term.isConstant()) {
        enough = enough.atMost(term.scale().max());
      }
    }
    return enough.atLeast(finest);
  }

  /** The value with a positive scale and no offset, so that its code has its sign. */
  Term settled(Term term, Field room) {
    return !term.isConstant() && term.scale().min() > 0 && hasWholeOffset(term)
        ? withoutOffset(term)
        : at(term, meeting(room, term));
  }

  /** The value in 16 bits with no offset, and in one scale all along some loops. */
  Term factor(Term term, Field room, List<LayerIndex> loops) {
    if (!term.isConstant() && !term.scale().variesAlong(loops) && hasWholeOffset(term)) {
      double zero = steps(term).peak();
      if (term.low() - zero >= Short.MIN_VALUE && term.high() + zero <= Short.MAX_VALUE) {
        return withoutOffset(term);
      }
    }
    Term narrowed = at(term, format.scale(room.maxAlong(loops), Short.SIZE));
    return new Term(
        narrowed.base(),
        narrowed.shift(),
        narrowed.scale(),
        Field.ZERO,
        Short.MIN_VALUE,
        Short.MAX_VALUE);
  }

  /**
   * The value, or else one beyond the limit but within three times of it. That is as good to a
   * curve that is flat out there, and it fits a fine scale.
   */
  Term confined(Term term, Field room, double limit) {
    Term value = settled(term, room);
    Field codes = value.scale().map(scale -> Math.ceil(limit / scale));
    return clamped(value, codes.times(-1), codes).withScale(value.scale().atMost(2 * limit));
  }

  /** The code between two others. A bound that it cannot pass is left out. */
  Term clamped(Term term, Field low, Field high) {
    String code = term.text();
    if (low.max() > Math.max(term.low(), ~format.largest())) {
      code = "max(%s, %s)".formatted(code, text.constant(low));
    }
    if (high.min() < Math.min(term.high(), format.largest())) {
      code = "min(%s, %s)".formatted(code, text.constant(high));
    }
    return term.withCode(
        code,
        Math.min(Math.max(term.low(), low.min()), high.min()),
        Math.max(Math.min(term.high(), high.max()), low.max()));
  }

  /** The same code plus some, which leaves the scale and the offset as they are. */
  Term plusCodes(Term term, Field codes) {
    if (codes.is(0)) {
      return term;
    }
    String sum = (term.operand() + " + " + text.constant(codes)).replace(" + -", " - ");
    return term.withCode(sum, term.low() + codes.min(), term.high() + codes.max());
  }

  /** The value in a variable, for a step that uses it twice. */
  Term variable(Term term) {
    return term.withCode(text.assign("v", term.text()), term.low(), term.high());
  }

  /** The whole steps of the offset that an accumulator can hold beside the code. */
  Field wholeSteps(Term term) {
    return steps(term)
        .map(steps -> Math.abs(steps) <= format.largest() / 2.0 ? Math.rint(steps) : 0);
  }

  private Term convert(Term term, Field scale, boolean rounds) {
    if (term.isConstant()) {
      Field codes = term.offset().over(scale).map(Math::rint);
      return Term.of(text.constant(codes), scale, codes.min() - 1, codes.max());
    }
    Term moved = withEarlyOffset(term, scale);
    return plusCodes(rescaled(moved, scale, rounds), moved.offset().over(scale).map(Math::rint));
  }

  /** The offset goes in first where that is exact, or where the code alone might not fit. */
  private Term withEarlyOffset(Term term, Field scale) {
    double ratio = term.scale().over(scale).peak();
    boolean early =
        hasWholeOffset(term)
            || ratio <= NEGLIGIBLE_STEPS
            || Math.max(-term.low(), term.high()) * ratio > format.largest();
    return early && format.isWide() ? absorbed(term) : term;
  }

  /** Leaves out the offset. */
  private Term rescaled(Term given, Field scale, boolean rounds) {
    Term term = given.plus(given.offset().times(-1));
    Field ratio = term.scale().over(scale);
    if (Format.isPowerOfTwo(ratio) && !(rounds && ratio.max() < 1)) {
      return term.shifted(-Math.getExponent(ratio.max()));
    }
    String code = term.text();
    if (ratio.peak() > Short.MAX_VALUE) {
      Field first = ratio.map(r -> Math.scalb(1.0, clamp(-shift(r), MULTIPLIER_EXPONENT)));
      code = "rescale(%s, %s, 0)".formatted(code, text.constant(first));
      ratio = ratio.over(first);
    }
    Field shifts = ratio.map(r -> clamp(shift(r), Limits.RESCALE_SHIFT));
    Field multipliers =
        ratio.with(shifts, (r, s) -> ElementType.INT16.saturate(Math.round(r * Math.pow(2, s))));
    String multiplier = text.coefficient(multipliers);
    return computed("rescale(%s, %s, %s)".formatted(code, multiplier, text.shift(shifts)), scale);
  }

  private Term absorbed(Term term) {
    Field steps = wholeSteps(term);
    return plusCodes(term, steps).plus(steps.times(term.scale()).times(-1));
  }

  private Term withoutOffset(Term term) {
    Term moved = absorbed(term);
    return moved.plus(moved.offset().times(-1));
  }

  private boolean hasWholeOffset(Term term) {
    return term.offset().is(0) || steps(term).minus(wholeSteps(term)).peak() < 1e-3;
  }

  private static Field steps(Term term) {
    return term.offset().with(term.scale(), (offset, scale) -> offset == 0 ? 0 : offset / scale);
  }

  private static double fraction(Field field) {
    return field.map(value -> value - Math.rint(value)).peak();
  }

  private static int shift(double ratio) {
    return MULTIPLIER_EXPONENT - Math.getExponent(ratio);
  }

  private static int clamp(int value, int most) {
    return Math.max(0, Math.min(most, value));
  }
}
