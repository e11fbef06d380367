package merit.compiler.optimize;

import java.util.List;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Operator;

/** One node of a {@link ValueGraph}: a W-bit value, which no other node computes the same way. */
final class Value {
  /** A leaf, or an operation with zeros for operands. An exact shift holds its operator too. */
  final Expr operation;

  final List<Value> operands;
  final Range range;

  /** Whether the operation's exact result can pass W bits. */
  final boolean mayWrap;

  /** How many of its lowest bits are always 0. */
  final int zeros;

  /** How many loops must be around it. */
  final int depth;

  /** Operands have lower numbers than their users. */
  final int number;

  Value(Expr operation, List<Value> operands, Range exact, Range whole, int depth, int number) {
    this.operation = operation;
    this.operands = operands;
    this.depth = depth;
    this.number = number;
    range = exact.wrappedTo(whole);
    mayWrap = !exact.isWithin(whole);
    zeros = Math.min(Integer.SIZE, zeros());
  }

  boolean isLeaf() {
    return operands.isEmpty();
  }

  boolean isConstant() {
    return operation instanceof Expr.Constant;
  }

  long constant() {
    return ((Expr.Constant) operation).value();
  }

  boolean is(long constant) {
    return isConstant() && constant() == constant;
  }

  boolean is(Operator operator) {
    return operation instanceof Expr.Binary e && e.operator() == operator;
  }

  /** Whether a product takes all of it. */
  boolean isShort() {
    return range.isWithin(Range.SHORT);
  }

  Value operand(int place) {
    return operands.get(place);
  }

  /** The expression, given those of the operands. */
  Expr with(List<Expr> exprs) {
    if (!(operation instanceof Expr.ShiftRight shift)) {
      return operation.withOperands(exprs);
    } else if (shift.value().widens()) {
      return new Expr.ShiftRight(shift.value().withOperands(exprs), shift.amount());
    }
    return new Expr.ShiftRight(
        operand(0).mayWrap ? exprs.get(0).wrapped() : exprs.get(0), shift.amount());
  }

  private int zeros() {
    if (isConstant()) {
      return Long.numberOfTrailingZeros(constant());
    } else if (operation instanceof Expr.ShiftLeft e) {
      return operand(0).zeros + e.amount();
    } else if (is(Operator.MUL)) {
      return operand(0).zeros + operand(1).zeros;
    }
    return is(Operator.ADD) || is(Operator.SUB) || is(Operator.OR)
        ? Math.min(operand(0).zeros, operand(1).zeros)
        : 0;
  }
}
