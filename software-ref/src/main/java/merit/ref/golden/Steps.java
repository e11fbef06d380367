package merit.ref.golden;

import java.util.List;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Table;

/** The steps that compiled points call, and the counters behind the warnings. */
final class Steps {
  private static final int KINDS = Warning.Kind.values().length;

  private Steps() {}

  static int counters(int statements) {
    return statements * KINDS;
  }

  static int counter(int statement, Warning.Kind kind) {
    return statement * KINDS
        + switch (kind) {
          case WRAPPED -> 0;
          case TRUNCATED -> 1;
          case SATURATED -> 2;
        };
  }

  static long wrap(long exact, int bits, long[] losses, int counter) {
    long wrapped = exact << (Long.SIZE - bits) >> (Long.SIZE - bits);
    if (wrapped != exact) {
      losses[counter]++;
    }
    return wrapped;
  }

  static int saturate(long value, int min, int max, long[] losses, int counter) {
    int saturated = Math.max(min, Math.min(max, (int) value));
    if (saturated != value) {
      losses[counter]++;
    }
    return saturated;
  }

  static long lookup(long x, List<Table> tables, int table, int shift) {
    return Arithmetic.lookup(tables.get(table).entries(), (int) x, shift);
  }

  static long entry(long index, List<Table> tables, int table) {
    return Arithmetic.entry(tables.get(table).entries(), (int) index);
  }

  static long rescale(long x, long multiplier, long shift) {
    return Arithmetic.rescale((int) x, (int) multiplier, (int) shift);
  }

  static long absDiff(long a, long b) {
    return Math.abs(a - b);
  }

  /** The int form of min is an intrinsic without a branch; the long form is not. */
  static long min(long a, long b) {
    return Math.min((int) a, (int) b);
  }

  static long max(long a, long b) {
    return Math.max((int) a, (int) b);
  }
}
