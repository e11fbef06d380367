package merit.compiler.optimize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Position;
import merit.ref.kernel.Statement;

/**
 * Writes a function's values back as statements. A value with several uses gets a variable, and one
 * with a single use stands where it is used. The order stays the source's, which bounds how many
 * values are live at once.
 */
final class StatementWriter {
  /**
   * A statement of the source.
   *
   * @param firstValue the number of the first value that it added to the graph
   * @param isResult it stores, or leaves a value that another function may read
   */
  record Step(Statement statement, Value value, int firstValue, boolean isResult) {}

  private final List<Step> steps;
  private final IntSupplier newVariable;
  private final Map<Value, Integer> uses = new HashMap<>();

  /** For each value, the number of the last value or step that uses it. */
  private final Map<Value, Integer> lastUse = new HashMap<>();

  private final Map<Value, Expr> held = new HashMap<>();
  private final List<Step> pending = new ArrayList<>();
  private final List<Statement> out = new ArrayList<>();

  private StatementWriter(List<Step> steps, IntSupplier newVariable) {
    this.steps = steps;
    this.newVariable = newVariable;
  }

  static List<Statement> write(List<Step> steps, IntSupplier newVariable) {
    return new StatementWriter(steps, newVariable).write();
  }

  private List<Statement> write() {
    steps.stream().filter(Step::isResult).forEach(pending::add);
    pending.forEach(step -> count(step.value, step.firstValue));
    List<Statement> copies = new ArrayList<>();
    for (int n = 0; n < steps.size(); n++) {
      Step step = steps.get(n);
      Position position = step.statement.position();
      if (step.isResult ? step.statement instanceof Statement.Assign : staysHere(n)) {
        hold(step.value, position);
      }
      if (pending.contains(step)) {
        Expr expr = expr(step.value, position);
        pending.remove(step);
        boolean waits = step.statement instanceof Statement.Assign assign && isStillRead(assign);
        if (waits && !held.containsKey(step.value)) {
          expr = assign(newVariable.getAsInt(), expr, position);
        }
        (waits ? copies : out).add(step.statement.withValue(expr));
      }
    }
    out.addAll(copies);
    return out;
  }

  private void count(Value value, int user) {
    lastUse.merge(value, user, Math::max);
    if (uses.merge(value, 1, Integer::sum) == 1) {
      value.operands.forEach(operand -> count(operand, value.number));
    }
  }

  /** Moving a value to a later statement would keep its operands alive until then. */
  private boolean staysHere(int step) {
    Value value = steps.get(step).value;
    int afterNext = step + 2 < steps.size() ? steps.get(step + 2).firstValue : Integer.MAX_VALUE;
    return isShared(value) || (lastUse.getOrDefault(value, -1) >= afterNext && holdsAny(value));
  }

  private boolean isShared(Value value) {
    return !value.isLeaf() && uses.getOrDefault(value, 0) > 1;
  }

  private boolean holdsAny(Value value) {
    return value.operands.stream().anyMatch(x -> held.containsKey(x) || isShared(x) || holdsAny(x));
  }

  /** Computes a value into the variable that it ends in, if that is free, or into a new one. */
  private void hold(Value value, Position position) {
    if (value.isLeaf() || held.containsKey(value)) {
      return;
    }
    Expr expr = value.with(value.operands.stream().map(x -> expr(x, position)).toList());
    held.put(value, expr);
    for (Step step : pending) {
      if (step.value.equals(value)
          && step.statement instanceof Statement.Assign assign
          && !isStillRead(assign)) {
        pending.remove(step);
        held.put(value, assign(assign.variable(), expr, position));
        return;
      }
    }
    held.put(value, assign(newVariable.getAsInt(), expr, position));
  }

  private Expr expr(Value value, Position position) {
    if (isShared(value)) {
      hold(value, position);
    }
    Expr known = held.get(value);
    return known != null
        ? known
        : value.with(value.operands.stream().map(x -> expr(x, position)).toList());
  }

  /** Whether a result that is still to be written reads what the variable held at the start. */
  private boolean isStillRead(Statement.Assign assign) {
    Set<Value> seen = new HashSet<>();
    Deque<Value> open = new ArrayDeque<>(pending.stream().map(Step::value).toList());
    while (!open.isEmpty()) {
      Value value = open.pop();
      if (value.operation.equals(new Expr.Variable(assign.variable()))) {
        return true;
      } else if (!held.containsKey(value) && seen.add(value)) {
        open.addAll(value.operands);
      }
    }
    return false;
  }

  private Expr assign(int variable, Expr value, Position position) {
    out.add(new Statement.Assign(variable, value, position));
    return new Expr.Variable(variable);
  }
}
