package merit.compiler.optimize;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Operator;

/** Turns expressions into values, by every rule that leaves each bit of the result as it was. */
final class Algebra {
  private final ValueGraph graph;
  private final IntFunction<Value> variables;

  Algebra(ValueGraph graph, IntFunction<Value> variables) {
    this.graph = graph;
    this.variables = variables;
  }

  Value value(Expr expr) {
    if (expr instanceof Expr.Constant e) {
      return graph.constant(e.value());
    } else if (expr instanceof Expr.Variable e) {
      return variables.apply(e.variable());
    } else if (expr.operands().isEmpty()) {
      return graph.leaf(expr);
    } else if (expr instanceof Expr.Binary e) {
      return isSum(e)
          ? sum(e, 1, new LinearSum(graph)).value()
          : binary(e.operator(), value(e.left()), value(e.right()));
    } else if (expr instanceof Expr.ShiftLeft e) {
      return new LinearSum(graph).add(value(e.value()), 1L << e.amount()).value();
    } else if (expr instanceof Expr.ShiftRight e) {
      return shiftRight(e);
    } else if (expr instanceof Expr.Select e) {
      return select(value(e.condition()), value(e.whenTrue()), value(e.whenFalse()));
    } else if (expr instanceof Expr.Division e) {
      Value dividend = value(e.value());
      return new Algebra(graph, any -> dividend)
          .value(Reciprocal.expand(e, new Expr.Variable(0), dividend.range));
    }
    return graph.node(
        expr.withOperands(Collections.nCopies(expr.operands().size(), ValueGraph.ZERO)),
        expr.operands().stream().map(this::value).toList());
  }

  private static boolean isSum(Expr.Binary e) {
    return e.operator() == Operator.ADD || e.operator() == Operator.SUB;
  }

  private LinearSum sum(Expr expr, int sign, LinearSum into) {
    if (expr instanceof Expr.Binary e && isSum(e)) {
      return sum(e.right(), e.operator() == Operator.SUB ? -sign : sign, sum(e.left(), sign, into));
    }
    return into.add(value(expr), sign);
  }

  /** Where the exact result fits W bits, it is the wrapped one, for which all rules hold. */
  private Value shiftRight(Expr.ShiftRight shift) {
    if (shift.amount() == 0) {
      return value(shift.value());
    }
    Value operand;
    if (shift.value() instanceof Expr.Binary e && e.widens()) {
      Value left = value(e.left());
      Value right = value(e.right());
      if (!Range.of(e.operator(), left.range, right.range).isWithin(graph.whole)) {
        Expr exact = new Expr.Binary(e.operator(), ValueGraph.ZERO, ValueGraph.ZERO);
        return graph.node(new Expr.ShiftRight(exact, shift.amount()), List.of(left, right));
      }
      operand =
          isSum(e)
              ? new LinearSum(graph)
                  .add(left, 1)
                  .add(right, e.operator() == Operator.SUB ? -1 : 1)
                  .value()
              : binary(e.operator(), left, right);
    } else {
      operand = value(shift.value());
    }
    return graph.node(new Expr.ShiftRight(ValueGraph.ZERO, shift.amount()), List.of(operand));
  }

  private Value binary(Operator operator, Value left, Value right) {
    boolean swaps = left.isConstant() && operator != Operator.ABS_DIFF;
    Value x = swaps ? right : left;
    Value y = swaps ? left : right;
    Optional<Value> simpler =
        switch (operator) {
          case MUL -> product(x, y);
          case ABS_DIFF -> distance(x, y);
          case MIN, MAX -> extreme(operator, x, y);
          case AND -> masked(x, y);
          case OR, XOR -> disjoint(x, y).or(() -> disjoint(y, x));
          case NE -> Optional.of(x).filter(truth -> y.is(0) && truth.range.isWithin(Range.TRUTH));
          default -> Optional.empty();
        };
    return simpler.orElseGet(
        () ->
            operator == Operator.MUL
                ? graph.binary(operator, x, y)
                : graph.binary(operator, left, right));
  }

  private Optional<Value> product(Value x, Value y) {
    if (!y.isConstant() || !x.isShort()) {
      return Optional.empty();
    }
    return Optional.of(new LinearSum(graph).add(x, (short) y.constant()).value());
  }

  private static Optional<Value> distance(Value x, Value y) {
    return Optional.of(x).filter(own -> y.is(0) && own.range.low() >= 0);
  }

  private static Optional<Value> extreme(Operator operator, Value x, Value y) {
    if (x.equals(y) || x.range.high() <= y.range.low()) {
      return Optional.of(operator == Operator.MIN ? x : y);
    }
    return Optional.of(operator == Operator.MIN ? y : x)
        .filter(any -> y.range.high() <= x.range.low());
  }

  /** A mask of low bits can be needless, and does not see an addend that has zeros there. */
  private Optional<Value> masked(Value x, Value mask) {
    if (!mask.isConstant() || Long.bitCount(mask.constant() + 1) != 1) {
      return Optional.empty();
    }
    int bits = Long.bitCount(mask.constant());
    if (x.range.isWithin(new Range(0, mask.constant()))) {
      return Optional.of(x);
    } else if (x.zeros >= bits) {
      return Optional.of(graph.constant(0));
    }
    for (int place = 0; x.is(Operator.ADD) && place < 2; place++) {
      if (x.operand(place).zeros >= bits) {
        return Optional.of(binary(Operator.AND, x.operand(1 - place), mask));
      }
    }
    return Optional.empty();
  }

  /** Bits that never meet are a sum, which joins its neighbours in one instruction. */
  private Optional<Value> disjoint(Value high, Value low) {
    return low.range.isWithin(new Range(0, (1L << high.zeros) - 1))
        ? Optional.of(new LinearSum(graph).add(high, 1).add(low, 1).value())
        : Optional.empty();
  }

  private Value select(Value condition, Value x, Value y) {
    if (x.equals(y) || condition.range.low() > 0 || condition.range.high() < 0) {
      return x;
    } else if (condition.is(0)) {
      return y;
    } else if ((condition.is(Operator.NE) || condition.is(Operator.EQ))
        && condition.operand(1).is(0)) {
      return condition.is(Operator.NE)
          ? select(condition.operand(0), x, y)
          : select(condition.operand(0), y, x);
    } else if (x.is(1) && y.is(0) && condition.range.isWithin(Range.TRUTH)) {
      return condition;
    }
    boolean less = condition.is(Operator.LT) || condition.is(Operator.LE);
    if ((less || condition.is(Operator.GT) || condition.is(Operator.GE))
        && Set.copyOf(condition.operands).equals(Set.of(x, y))) {
      return binary(less == x.equals(condition.operand(0)) ? Operator.MIN : Operator.MAX, x, y);
    }
    Expr zero = ValueGraph.ZERO;
    return graph.node(new Expr.Select(zero, zero, zero), List.of(condition, x, y));
  }
}
