package merit.compiler.optimize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Operator;

/** A constant plus values times constants. It wraps, so its terms can be merged and reordered. */
final class LinearSum {
  private record Term(Value value, long factor) {}

  private final ValueGraph graph;
  private final List<Term> terms = new ArrayList<>();
  private long constant;

  LinearSum(ValueGraph graph) {
    this.graph = graph;
  }

  /** Whether one instruction can add that multiple of the value. */
  static boolean canScale(Value value, long factor) {
    return Long.bitCount(Math.abs(factor)) == 1 || (value.isShort() && factor == (short) factor);
  }

  /** Adds a multiple that {@link #canScale} allows, and sees through constants within the value. */
  LinearSum add(Value value, long times) {
    long factor = graph.arithmetic.wrap(times);
    if (value.isConstant()) {
      constant += factor * value.constant();
    } else if (!addsInside(value, factor)) {
      merge(value, factor);
    }
    return this;
  }

  /** What changes least often comes first, so that it can leave a loop as a whole. */
  Value value() {
    terms.sort(
        Comparator.<Term>comparingInt(term -> term.value.depth)
            .thenComparing(term -> term.factor < 0)
            .thenComparingInt(term -> term.value.number));
    Value total = graph.constant(0);
    for (int n = 0; n < terms.size(); n++) {
      Term term = terms.get(n);
      if (!total.isLeaf() && total.depth < term.value.depth) {
        total = plusConstant(total);
      } else if (n == 0 && term.factor < 0) {
        total = plusConstant(total);
      }
      total = plus(total, term);
    }
    return plusConstant(total);
  }

  private boolean addsInside(Value value, long factor) {
    if (value.operation instanceof Expr.ShiftLeft e) {
      return tryAdd(value.operand(0), factor << e.amount());
    } else if (value.operands.size() != 2 || !(value.operation instanceof Expr.Binary)) {
      return false;
    }
    Value left = value.operand(0);
    Value right = value.operand(1);
    if (value.is(Operator.MUL) && left.isShort() && right.isConstant()) {
      return tryAdd(left, factor * (short) right.constant());
    } else if (value.is(Operator.ADD) && right.isConstant() && tryAdd(left, factor)) {
      constant += factor * right.constant();
      return true;
    } else if (value.is(Operator.SUB) && left.isConstant() && tryAdd(right, -factor)) {
      constant += factor * left.constant();
      return true;
    }
    return false;
  }

  private boolean tryAdd(Value value, long times) {
    long factor = graph.arithmetic.wrap(times);
    boolean fits = factor == 0 || canScale(value, factor);
    if (fits) {
      add(value, factor);
    }
    return fits;
  }

  private void merge(Value value, long factor) {
    for (int n = 0; n < terms.size(); n++) {
      long sum = graph.arithmetic.wrap(terms.get(n).factor + factor);
      if (terms.get(n).value.equals(value) && (sum == 0 || canScale(value, sum))) {
        terms.remove(n);
        merge(value, sum);
        return;
      }
    }
    if (factor != 0) {
      terms.add(new Term(value, factor));
    }
  }

  private Value plusConstant(Value total) {
    Value addend = graph.constant(constant);
    constant = 0;
    return addend.is(0) ? total : graph.binary(Operator.ADD, total, addend);
  }

  private Value plus(Value total, Term term) {
    boolean multiplies =
        Math.abs(term.factor) > 1 && term.value.isShort() && term.factor == (short) term.factor;
    int shift = Long.numberOfTrailingZeros(term.factor);
    Value part = term.value;
    if (multiplies) {
      part = graph.binary(Operator.MUL, part, graph.constant(term.factor));
    } else if (shift > 0) {
      part = graph.node(new Expr.ShiftLeft(ValueGraph.ZERO, shift), List.of(part));
    }
    if (term.factor < 0 && !multiplies) {
      return graph.binary(Operator.SUB, total, part);
    }
    return total.is(0)
        ? part
        : total.isConstant()
            ? graph.binary(Operator.ADD, part, total)
            : graph.binary(Operator.ADD, total, part);
  }
}
