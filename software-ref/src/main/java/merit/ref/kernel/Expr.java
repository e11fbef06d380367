package merit.ref.kernel;

import java.util.List;
import java.util.function.UnaryOperator;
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

  /** The same operation on other operands. */
  default Expr withOperands(List<Expr> others) {
    return this;
  }

  /**
   * The expression with its leaves replaced. A replacement wraps as its leaf did, so a shift does
   * not see its exact value.
   */
  default Expr mapLeaves(UnaryOperator<Expr> replace) {
    if (operands().isEmpty()) {
      return replace.apply(this);
    }
    List<Expr> mapped = operands().stream().map(operand -> operand.mapLeaves(replace)).toList();
    boolean wasLeaf = this instanceof ShiftRight e && e.value().operands().isEmpty();
    return withOperands(wasLeaf ? List.of(mapped.get(0).wrapped()) : mapped);
  }

  /** Whether a shift of this would take a result that has not wrapped. */
  default boolean widens() {
    return this instanceof Binary e && e.operator().widens();
  }

  /** The same value, in a form that a shift cannot see into. */
  default Expr wrapped() {
    return widens() ? new ShiftLeft(this, 0) : this;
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

    @Override
    public Expr withOperands(List<Expr> others) {
      return new Binary(operator, others.get(0), others.get(1));
    }
  }

  record ShiftLeft(Expr value, int amount) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }

    @Override
    public Expr withOperands(List<Expr> others) {
      return new ShiftLeft(others.get(0), amount);
    }
  }

  /** Shifts the exact result if the value is a {@link Binary} whose operator widens. */
  record ShiftRight(Expr value, int amount) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }

    @Override
    public Expr withOperands(List<Expr> others) {
      return new ShiftRight(others.get(0), amount);
    }
  }

  record Select(Expr condition, Expr whenTrue, Expr whenFalse) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(condition, whenTrue, whenFalse);
    }

    @Override
    public Expr withOperands(List<Expr> others) {
      return new Select(others.get(0), others.get(1), others.get(2));
    }
  }

  /** Interpolates in {@code Kernel.tables().get(table)}, whose entries are 2^shift apart. */
  record Lookup(int table, Expr value, int shift) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }

    @Override
    public Expr withOperands(List<Expr> others) {
      return new Lookup(table, others.get(0), shift);
    }
  }

  /** An entry of {@code Kernel.tables().get(table)}. The index is clamped to the table. */
  record TableEntry(int table, Expr index) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(index);
    }

    @Override
    public Expr withOperands(List<Expr> others) {
      return new TableEntry(table, others.get(0));
    }
  }

  /** {@link Arithmetic#rescale}, wrapped to W bits even under a {@link ShiftRight}. */
  record Rescale(Expr value, Expr multiplier, Expr shift) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value, multiplier, shift);
    }

    @Override
    public Expr withOperands(List<Expr> others) {
      return new Rescale(others.get(0), others.get(1), others.get(2));
    }
  }

  /** The quotient or the remainder of the value's low 16 bits, signed, as Java has them. */
  record Division(Expr value, int divisor, boolean isRemainder) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(value);
    }

    @Override
    public Expr withOperands(List<Expr> others) {
      return new Division(others.get(0), divisor, isRemainder);
    }
  }
}
