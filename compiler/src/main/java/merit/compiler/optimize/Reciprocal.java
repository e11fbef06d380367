package merit.compiler.optimize;

import merit.ref.kernel.Expr;
import merit.ref.kernel.Operator;

/** Division by a constant as a product with its reciprocal, which is exact for 16-bit values. */
final class Reciprocal {
  private Reciprocal() {}

  /** The same result without a division, for a dividend x whose value lies in a range. */
  static Expr expand(Expr.Division division, Expr x, Range whole) {
    int divisor = division.divisor();
    Range range = whole.wrappedTo(Range.SHORT);
    boolean isPlain = whole.isWithin(new Range(0, Short.MAX_VALUE));
    if (isPlain && Integer.bitCount(divisor) == 1) {
      return division.isRemainder()
          ? new Expr.Binary(Operator.AND, x, new Expr.Constant(divisor - 1L))
          : new Expr.ShiftRight(x, Integer.numberOfTrailingZeros(divisor));
    }
    Expr quotient = divisor == 1 ? times(x, 1) : quotient(x, divisor, range);
    return division.isRemainder()
        ? new Expr.Binary(Operator.SUB, times(x, 1), times(quotient, divisor))
        : quotient;
  }

  /**
   * With m just above 2^s / K, x * m >> s is x / K as long as x times the excess of m * K stays
   * below 2^s. For a negative x it is one less.
   */
  private static Expr quotient(Expr x, int divisor, Range range) {
    int shift = 0;
    long multiplier;
    long excess;
    do {
      shift++;
      multiplier = (1L << shift) / divisor + 1;
      excess = multiplier * divisor - (1L << shift);
    } while (Math.max(range.high() * excess + 1, -range.low() * excess) > 1L << shift);
    Expr floor = new Expr.ShiftRight(times(x, multiplier), shift);
    if (multiplier > Short.MAX_VALUE) {
      // A factor has a sign, so it takes m - 2^16, and x is added back.
      Expr high = new Expr.ShiftRight(times(x, (short) multiplier), Short.SIZE);
      floor =
          new Expr.ShiftRight(new Expr.Binary(Operator.ADD, high, times(x, 1)), shift - Short.SIZE);
    }
    return range.low() >= 0
        ? floor
        : new Expr.Binary(Operator.SUB, floor, new Expr.ShiftRight(times(x, 1), Short.SIZE - 1));
  }

  private static Expr times(Expr x, long factor) {
    return new Expr.Binary(Operator.MUL, x, new Expr.Constant(factor));
  }
}
