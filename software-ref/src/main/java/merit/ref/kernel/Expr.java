package merit.ref.kernel;

import java.util.List;
import java.util.stream.Stream;

/**
 * An expression, as a plain value: equal trees are equal, and the source position is that of the
 * statement. {@code -b} is {@code 0 - b}, {@code ~b} is {@code b ^ -1}, and a {@code param} is its
 * value. Nothing is folded, because results depend on the accumulator width.
 */
public sealed interface Expr {
  /** The direct sub-expressions, left to right. */
  default List<Expr> operands() {
    return List.of();
  }

  /** This expression and all inside it, each before its operands. */
  default Stream<Expr> subtrees() {
    return Stream.concat(Stream.of(this), operands().stream().flatMap(Expr::subtrees));
  }

  /** The operators and operands in the whole tree. */
  default int size() {
    return 1 + operands().stream().mapToInt(Expr::size).sum();
  }

  /** A constant as written. It wraps to W bits when used. */
  record Constant(long value) implements Expr {}

  /** The value of {@code Kernel.variables().get(variable)}. */
  record Variable(int variable) implements Expr {}

  /** The value of {@code Kernel.indices().get(index)}, wrapped to W bits. */
  record IndexValue(int index) implements Expr {}

  /** The element that {@code Kernel.reads().get(read)} selects. */
  record Read(int read) implements Expr {}

  record Binary(Operator operator, Expr left, Expr right) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(left, right);
    }
  }

  record ShiftLeft(Expr value, int amount) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }
  }

  /** Shifts the exact result if the value is a {@link Binary} whose operator widens. */
  record ShiftRight(Expr value, int amount) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }
  }

  record Select(Expr condition, Expr whenTrue, Expr whenFalse) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(condition, whenTrue, whenFalse);
    }
  }

  /** Interpolates in {@code Kernel.tables().get(table)}, whose entries are 2^shift apart. */
  record Lookup(int table, Expr value, int shift) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }
  }

  /** An entry of {@code Kernel.tables().get(table)}. The index is clamped to the table. */
  record TableEntry(int table, Expr index) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(index);
    }
  }

  /** {@link Arithmetic#rescale}, wrapped to W bits even under a {@link ShiftRight}. */
  record Rescale(Expr value, Expr multiplier, Expr shift) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value, multiplier, shift);
    }
  }
}
