package merit.ref.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A loop nest whose indices can be unrolled. Its accesses may still be as the parser has them.
 *
 * @param <A> a read or a store
 */
public record Nest<A>(
    List<Index> indices,
    List<A> reads,
    List<A> stores,
    List<String> variables,
    RangedInnerProduct product) {
  /** Takes an index out of an access, by giving it a value. Later indices move down by one. */
  public interface Fixing<A> {
    A fix(A access, int index, int value);
  }

  public static Nest<Access> of(Kernel kernel) {
    return new Nest<>(
        kernel.indices(), kernel.reads(), kernel.stores(), kernel.variables(), kernel.product());
  }

  public int parallelCount() {
    return indices.size() - product.loops();
  }

  /** The nest with each value of an index written out. A loop takes those inside it along. */
  public Nest<A> unrolled(int index, Fixing<A> fixing) {
    if (index >= parallelCount() && index < indices.size() - 1) {
      return unrolled(index + 1, fixing).unrolled(index, fixing);
    }
    return new Unrolling<>(this, index, fixing).result();
  }

  /**
   * The nest with an index i replaced by two, the slower first, so that i = slow * fast.extent +
   * fast. The accesses are the caller's to convert.
   */
  public Nest<A> split(int index, Index slow, Index fast, UnaryOperator<A> convert) {
    List<Index> more = new ArrayList<>(indices);
    more.set(index, slow);
    more.add(index + 1, fast);
    RangedInnerProduct renumbered =
        product.mapLeaves(
            leaf -> {
              if (!(leaf instanceof Expr.IndexValue e) || e.index() < index) {
                return leaf;
              }
              return e.index() > index
                  ? new Expr.IndexValue(e.index() + 1)
                  : joined(index, slow, fast);
            });
    return new Nest<>(
        more,
        reads.stream().map(convert).toList(),
        stores.stream().map(convert).toList(),
        variables,
        index < parallelCount() ? renumbered : renumbered.withLoopAt(index + 1 - parallelCount()));
  }

  /** A name that starts with the given one, and that no index has. */
  public String freeName(String wanted) {
    boolean taken = indices.stream().anyMatch(index -> index.name().equals(wanted));
    return taken || variables.contains(wanted) ? freeName(wanted + "_") : wanted;
  }

  /** A product takes 16 bits, so a longer index is built from shifts, and wraps as a whole. */
  private static Expr joined(int index, Index slow, Index fast) {
    Expr high = new Expr.IndexValue(index);
    Expr sum = new Expr.IndexValue(index + 1);
    if ((long) slow.extent() * fast.extent() <= Short.MAX_VALUE) {
      Expr scaled = new Expr.Binary(Operator.MUL, high, new Expr.Constant(fast.extent()));
      return new Expr.Binary(Operator.ADD, scaled, sum);
    }
    for (int bit = 0; fast.extent() >> bit != 0; bit++) {
      if ((fast.extent() >> bit & 1) != 0) {
        sum = new Expr.Binary(Operator.ADD, new Expr.ShiftLeft(high, bit), sum);
      }
    }
    return sum;
  }
}
