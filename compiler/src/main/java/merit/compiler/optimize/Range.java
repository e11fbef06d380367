package merit.compiler.optimize;

import java.util.List;
import java.util.stream.LongStream;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Table;

/** The least and the greatest that a value can be. */
record Range(long low, long high) {
  static final Range SHORT = ofBits(Short.SIZE);
  static final Range TRUTH = new Range(0, 1);

  static Range ofBits(int bits) {
    return new Range(-(1L << (bits - 1)), (1L << (bits - 1)) - 1);
  }

  static Range of(long... values) {
    return new Range(
        LongStream.of(values).min().orElseThrow(), LongStream.of(values).max().orElseThrow());
  }

  boolean isWithin(Range other) {
    return low >= other.low && high <= other.high;
  }

  boolean isSingle() {
    return low == high;
  }

  /** After wrapping into that range. */
  Range wrappedTo(Range whole) {
    return isWithin(whole) ? this : whole;
  }

  Range shiftedRight(int amount) {
    return new Range(low >> amount, high >> amount);
  }

  /** Of the result before it wraps. */
  static Range of(Expr operation, List<Range> operands, List<Table> tables) {
    Range x = operands.get(0);
    if (operation instanceof Expr.Binary e) {
      return of(e.operator(), x, operands.get(1));
    } else if (operation instanceof Expr.ShiftLeft e) {
      return new Range(x.low << e.amount(), x.high << e.amount());
    } else if (operation instanceof Expr.ShiftRight e) {
      return x.shiftedRight(e.amount());
    } else if (operation instanceof Expr.Select) {
      return of(
          operands.get(1).low, operands.get(1).high, operands.get(2).low, operands.get(2).high);
    } else if (operation instanceof Expr.Lookup e) {
      return of(tables.get(e.table()));
    } else if (operation instanceof Expr.TableEntry e) {
      return of(tables.get(e.table()));
    }
    return ofBits(Long.SIZE - 1);
  }

  static Range of(Operator operator, Range x, Range y) {
    return switch (operator) {
      case ADD -> new Range(x.low + y.low, x.high + y.high);
      case SUB -> new Range(x.low - y.high, x.high - y.low);
      case MUL -> product(x.wrappedTo(SHORT), y.wrappedTo(SHORT));
      case ABS_DIFF -> new Range(0, Math.max(x.high - y.low, y.high - x.low));
      case MIN -> new Range(Math.min(x.low, y.low), Math.min(x.high, y.high));
      case MAX -> new Range(Math.max(x.low, y.low), Math.max(x.high, y.high));
      case AND ->
          x.low < 0 && y.low < 0
              ? bitsOf(x, y)
              : new Range(0, Math.min(x.low < 0 ? y.high : x.high, y.low < 0 ? x.high : y.high));
      case OR, XOR -> bitsOf(x, y);
      case EQ, NE -> x.high < y.low || y.high < x.low ? of(operator == Operator.NE ? 1 : 0) : TRUTH;
      case LT -> x.high < y.low ? of(1) : x.low >= y.high ? of(0) : TRUTH;
      case LE -> x.high <= y.low ? of(1) : x.low > y.high ? of(0) : TRUTH;
      case GT -> of(Operator.LT, y, x);
      case GE -> of(Operator.LE, y, x);
    };
  }

  private static Range of(Table table) {
    return of(table.entries().stream().mapToLong(entry -> entry).toArray());
  }

  private static Range product(Range x, Range y) {
    return of(x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high);
  }

  /** All values with no more bits than these have. */
  private static Range bitsOf(Range x, Range y) {
    long magnitude = Math.max(Math.max(x.high, y.high), Math.max(~x.low, ~y.low));
    long ones = magnitude <= 0 ? 0 : 2 * Long.highestOneBit(magnitude) - 1;
    return new Range(x.low < 0 || y.low < 0 ? ~ones : 0, ones);
  }
}
