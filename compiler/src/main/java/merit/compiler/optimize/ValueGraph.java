package merit.compiler.optimize;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.tensor.ElementType;

/** The values of one strategy function. Asking for the same one twice gives the same node. */
final class ValueGraph {
  static final Expr ZERO = new Expr.Constant(0);
  private static final Set<Operator> COMMUTATIVE =
      EnumSet.of(
          Operator.MUL,
          Operator.MIN,
          Operator.MAX,
          Operator.AND,
          Operator.OR,
          Operator.XOR,
          Operator.EQ,
          Operator.NE);

  private record Key(Expr operation, Object operands) {}

  final Arithmetic arithmetic;
  final Range whole;
  private final Kernel kernel;
  private final Map<Key, Value> values = new HashMap<>();

  ValueGraph(Kernel kernel, Arithmetic arithmetic) {
    this.kernel = kernel;
    this.arithmetic = arithmetic;
    whole = Range.ofBits(arithmetic.bits());
  }

  int size() {
    return values.size();
  }

  Value constant(long value) {
    int wrapped = arithmetic.wrap(value);
    return intern(new Expr.Constant(wrapped), List.of(), Range.of(wrapped), 0);
  }

  /** An index or a read. */
  Value leaf(Expr leaf) {
    Range range;
    if (leaf instanceof Expr.Read read) {
      ElementType type = kernel.reads().get(read.read()).tensor().type();
      range = new Range(type.min(), type.max());
    } else {
      range = new Range(0, kernel.extent(((Expr.IndexValue) leaf).index()) - 1L);
    }
    return leaf(leaf, range, Loops.depthOf(kernel, leaf));
  }

  Value leaf(Expr leaf, Range range, int depth) {
    return range.isSingle() ? constant(range.low()) : intern(leaf, List.of(), range, depth);
  }

  Value binary(Operator operator, Value left, Value right) {
    return node(new Expr.Binary(operator, ZERO, ZERO), List.of(left, right));
  }

  /** The operation as it is, unless its result is a constant. */
  Value node(Expr operation, List<Value> operands) {
    if (operands.stream().allMatch(Value::isConstant)) {
      List<Expr> constants = operands.stream().map(value -> value.operation).toList();
      Expr applied =
          operation instanceof Expr.ShiftRight e && e.value().widens()
              ? new Expr.ShiftRight(e.value().withOperands(constants), e.amount())
              : operation.withOperands(constants);
      return constant(arithmetic.fold(applied, kernel.tables()).orElseThrow());
    }
    List<Range> ranges = operands.stream().map(value -> value.range).toList();
    Range range =
        operation instanceof Expr.ShiftRight e && e.value().widens()
            ? Range.of(e.value(), ranges, kernel.tables()).shiftedRight(e.amount())
            : Range.of(operation, ranges, kernel.tables());
    int depth = operands.stream().mapToInt(value -> value.depth).max().orElseThrow();
    return range.isSingle() ? constant(range.low()) : intern(operation, operands, range, depth);
  }

  private Value intern(Expr operation, List<Value> operands, Range range, int depth) {
    boolean commutes = operation instanceof Expr.Binary e && COMMUTATIVE.contains(e.operator());
    return values.computeIfAbsent(
        new Key(operation, commutes ? Set.copyOf(operands) : operands),
        key -> new Value(operation, operands, range, whole, depth, values.size()));
  }
}
