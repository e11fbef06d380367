package merit.ref.kernel;

import java.util.List;
import java.util.OptionalInt;

/** The language's W-bit arithmetic. A value is held in an int, sign-extended from {@code bits}. */
public record Arithmetic(int bits) {
  public Arithmetic {
    if (bits < Short.SIZE || bits > Integer.SIZE) {
      throw new IllegalArgumentException("the width must be from 16 to 32 bits, not " + bits);
    }
  }

  public int wrap(long exact) {
    return (int) (exact << (Long.SIZE - bits) >> (Long.SIZE - bits));
  }

  /** The result of an operator before it is shifted or wrapped. */
  public static long exact(Operator operator, int left, int right) {
    return switch (operator) {
      case ADD -> (long) left + right;
      case SUB -> (long) left - right;
      case MUL -> (long) (short) left * (short) right;
      case ABS_DIFF -> Math.abs((long) left - right);
      case MIN -> Math.min(left, right);
      case MAX -> Math.max(left, right);
      case AND -> left & right;
      case OR -> left | right;
      case XOR -> left ^ right;
      case EQ -> left == right ? 1 : 0;
      case NE -> left != right ? 1 : 0;
      case LT -> left < right ? 1 : 0;
      case LE -> left <= right ? 1 : 0;
      case GT -> left > right ? 1 : 0;
      case GE -> left >= right ? 1 : 0;
    };
  }

  /** Interpolates between entries that lie 2^shift apart, after clamping x to the table. */
  public static int lookup(List<Integer> entries, int x, int shift) {
    int last = entries.size() - 1;
    int clamped = Math.max(0, Math.min(last << shift, x));
    int entry = clamped >> shift;
    if (entry == last) {
      return entries.get(last);
    }
    long rise = entries.get(entry + 1) - (long) entries.get(entry);
    return entries.get(entry) + (int) ((rise * (clamped - (entry << shift))) >> shift);
  }

  /** The entry nearest to the index. */
  public static int entry(List<Integer> entries, int index) {
    return entries.get(Math.max(0, Math.min(entries.size() - 1, index)));
  }

  /** x times the low 16 bits of the multiplier, shifted and rounded half up; not yet wrapped. */
  public static long rescale(int x, int multiplier, int shift) {
    int amount = Math.max(0, Math.min(Limits.RESCALE_SHIFT, shift));
    return ((long) x * (short) multiplier + (1L << amount >> 1)) >> amount;
  }

  /** The quotient or remainder of the low 16 bits of x. */
  public static int divide(int x, Expr.Division how) {
    return how.isRemainder() ? (short) x % how.divisor() : (short) x / how.divisor();
  }

  /** The value of an expression that holds no variable, index or read. */
  public OptionalInt fold(Expr expr, List<Table> tables) {
    return isConstant(expr) ? OptionalInt.of(value(expr, tables)) : OptionalInt.empty();
  }

  private static boolean isConstant(Expr expr) {
    List<Expr> operands = expr.operands();
    return operands.isEmpty()
        ? expr instanceof Expr.Constant
        : operands.stream().allMatch(Arithmetic::isConstant);
  }

  private int value(Expr expr, List<Table> tables) {
    return wrap(unwrapped(expr, tables));
  }

  private long unwrapped(Expr expr, List<Table> tables) {
    if (expr instanceof Expr.Binary e) {
      return exact(e.operator(), value(e.left(), tables), value(e.right(), tables));
    } else if (expr instanceof Expr.ShiftLeft e) {
      return (long) value(e.value(), tables) << e.amount();
    } else if (expr instanceof Expr.ShiftRight e) {
      long operand = unwrapped(e.value(), tables);
      return (e.value() instanceof Expr.Binary ? operand : wrap(operand)) >> e.amount();
    } else if (expr instanceof Expr.Select e) {
      return value(value(e.condition(), tables) != 0 ? e.whenTrue() : e.whenFalse(), tables);
    } else if (expr instanceof Expr.Lookup e) {
      return lookup(tables.get(e.table()).entries(), value(e.value(), tables), e.shift());
    } else if (expr instanceof Expr.TableEntry e) {
      return entry(tables.get(e.table()).entries(), value(e.index(), tables));
    } else if (expr instanceof Expr.Division e) {
      return divide(value(e.value(), tables), e);
    } else if (expr instanceof Expr.Rescale e) {
      return rescale(
          value(e.value(), tables), value(e.multiplier(), tables), value(e.shift(), tables));
    }
    return ((Expr.Constant) expr).value();
  }
}
