package merit.onnx.fixed;

import java.util.List;
import java.util.function.Function;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerStep;
import merit.ref.kernel.Limits;

/** Sums, products and comparisons of terms. Each takes the room that its result needs. */
final class Arithmetic {
  /** Shifts that differ by no more than this become one, which needs no tensor. */
  private static final int SHARED_SHIFTS = 4;

  private final Scaling scaling;
  private final Format format;

  Arithmetic(Scaling scaling) {
    this.scaling = scaling;
    format = scaling.format;
  }

  Term add(Term left, Term right, boolean subtracts, Field room) {
    if (format.isWide() && right.isConstant()) {
      return left.plus(right.offset().times(subtracts ? -1 : 1));
    }
    String form = subtracts ? "%s - %s" : "%s + %s";
    Field scale = left.isByte() ? scaling.meeting(room, left, right) : left.scale();
    Field codes = room.plus(left.offset().abs()).plus(right.offset().abs()).over(scale);
    if (!scaling.canWiden(right, scale)
        || (left.isByte() && !scaling.canWiden(left, scale))
        || codes.max() > format.largest()) {
      return meet(form, Term::operand, left, right, room);
    }
    // The offsets wait, and become one constant or none.
    Term first = left.isByte() ? scaling.widened(left, scale) : left;
    return scaling
        .computed(form.formatted(first.operand(), scaling.widened(right, scale).operand()), scale)
        .plus(left.offset().plus(right.offset().times(subtracts ? -1 : 1)));
  }

  Term extreme(Term left, Term right, boolean larger, Field room) {
    return meet(larger ? "max(%s, %s)" : "min(%s, %s)", Term::text, left, right, room);
  }

  private Term meet(String form, Function<Term, String> text, Term left, Term right, Field room) {
    Field scale = scaling.meeting(room, left, right);
    // A sum that is fine enough, and has the room, stays where it is.
    Field own = left.scale();
    if (format.isWide()
        && !left.fitsMultiplier()
        && own.min() > 0
        && own.over(scale).max() <= 1
        && room.over(own).max() <= format.largest()) {
      scale = own;
    }
    String first = text.apply(scaling.at(left, scale));
    return scaling.computed(form.formatted(first, text.apply(scaling.at(right, scale))), scale);
  }

  /** {@code leftRoom} is for the left factor, should that have to be cut to 16 bits. */
  Term multiply(Term left, Field leftRoom, Term right, Field room) {
    if (right.isConstant() && (format.isWide() || Format.isPowerOfTwo(right.offset()))) {
      return left.times(right.offset());
    } else if (right.isConstant()) {
      Term known = scaling.factor(right, right.offset().abs(), List.of());
      return product(scaling.factor(left, leftRoom, List.of()), known, room);
    }
    // What is read has a whole offset, and so needs no room of its own.
    Term other = scaling.settled(right, room);
    boolean keepsLeft = format.isWide() && other.fitsMultiplier();
    return keepsLeft
        ? product(scaling.settled(left, leftRoom), other, room)
        : product(other, scaling.factor(left, leftRoom, List.of()), room);
  }

  Term square(Term term, Field factorRoom, Field room) {
    Term factor = scaling.variable(scaling.factor(term, factorRoom, List.of()));
    return product(factor, factor, room);
  }

  /** Neither has an offset, and the right one fits 16 bits. */
  private Term product(Term left, Term right, Field room) {
    Field exact = left.scale().times(right.scale());
    Field shifts = format.shifts(room.with(exact, (r, s) -> s == 0 ? 0 : r / Math.abs(s)));
    if (left.fitsMultiplier()) {
      return shiftedProduct(left, right, (int) shifts.max());
    }
    Field used = shifts.max() - shifts.min() <= SHARED_SHIFTS ? Field.of(shifts.max()) : shifts;
    used = used.atMost(Limits.RESCALE_SHIFT);
    return scaling.computed(
        "rescale(%s, %s, %s)".formatted(left.text(), right.text(), scaling.text.constant(used)),
        exact.with(used, (scale, shift) -> Math.scalb(scale, (int) shift)));
  }

  Term shiftedProduct(Term left, Term right, int shift) {
    Field scale = left.scale().times(right.scale()).times(Math.scalb(1.0, shift));
    String product = left.operand() + " * " + right.operand();
    return new Term(product, shift, scale, Field.ZERO, ~format.largest(), format.largest());
  }

  Term clamp(Term term, LayerStep.Clamp clamp, Field room) {
    Term value = scaling.at(term, scaling.meeting(room, term));
    return scaling.clamped(
        value,
        value.scale().map(scale -> Math.rint(clamp.low() / scale)),
        value.scale().map(scale -> Math.rint(clamp.high() / scale)));
  }

  /** The part above 0, or else the part below it, of a settled term. */
  static Term part(Term term, boolean above) {
    return above
        ? term.withCode("max(%s, 0)".formatted(term.text()), 0, Math.max(1, term.high()))
        : term.withCode("min(%s, 0)".formatted(term.text()), Math.min(-1, term.low()), 0);
  }

  /** Of a settled term. */
  static Term magnitude(Term term) {
    return term.withCode("abs(" + term.text() + ")", 0, Math.max(-term.low(), term.high()));
  }
}
