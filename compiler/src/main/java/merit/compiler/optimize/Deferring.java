package merit.compiler.optimize;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Position;
import merit.ref.kernel.Statement;

/**
 * A search keeps something about its best point, as in {@code v = better ? f(i, j) : v}. This keeps
 * just i and j, and computes f once, after the loops. So it does not matter how much f costs.
 */
final class Deferring {
  private static final Expr NEVER = new Expr.Constant(-1);

  private final Kernel kernel;
  private final List<List<Statement>> functions;
  private final IntSupplier newVariable;
  private final int loops;

  private Deferring(Kernel kernel, List<List<Statement>> source, IntSupplier newVariable) {
    this.kernel = kernel;
    this.newVariable = newVariable;
    functions = source.stream().<List<Statement>>map(ArrayList::new).toList();
    loops = source.size() / 2;
  }

  static List<List<Statement>> apply(
      Kernel kernel, List<List<Statement>> source, IntSupplier newVariable) {
    Deferring deferring = new Deferring(kernel, source, newVariable);
    for (int function = 1; function < source.size() - 1; function++) {
      for (Statement statement : source.get(function)) {
        if (statement instanceof Statement.Assign assign
            && assign.value() instanceof Expr.Select select) {
          deferring.defer(function, assign, select);
        }
      }
    }
    return deferring.functions;
  }

  private void defer(int function, Statement.Assign assign, Expr.Select select) {
    Expr own = new Expr.Variable(assign.variable());
    boolean keepsIfFalse = select.whenFalse().equals(own);
    Expr chosen = keepsIfFalse ? select.whenTrue() : select.whenFalse();
    int around = Math.min(function, 2 * loops - function);
    int depth = 1;
    while (depth <= around && mentions(own, depth) > 2) {
      depth++;
    }
    int firstIndex = kernel.parallelCount() + depth - 1;
    List<Expr> leaves = chosen.subtrees().filter(expr -> expr.operands().isEmpty()).toList();
    List<Expr> indices =
        leaves.stream()
            .filter(leaf -> leaf instanceof Expr.IndexValue e && e.index() >= firstIndex)
            .distinct()
            .toList();
    if (depth > around
        || !(keepsIfFalse || select.whenTrue().equals(own))
        || indices.isEmpty()
        || chosen.operands().isEmpty()
        || !leaves.stream().allMatch(this::isKnownWithoutData)) {
      return;
    }
    Position at = assign.position();
    int condition = newVariable.getAsInt();
    List<Statement> keeping =
        new ArrayList<>(List.of(new Statement.Assign(condition, select.condition(), at)));
    Map<Expr, Expr> kept = new LinkedHashMap<>();
    for (Expr index : indices) {
      int variable = newVariable.getAsInt();
      Expr old = new Expr.Variable(variable);
      kept.put(index, old);
      functions.get(depth - 1).add(new Statement.Assign(variable, NEVER, at));
      Expr next =
          new Expr.Select(
              new Expr.Variable(condition), keepsIfFalse ? index : old, keepsIfFalse ? old : index);
      keeping.add(new Statement.Assign(variable, next, at));
    }
    int place = functions.get(function).indexOf(assign);
    functions.get(function).remove(place);
    functions.get(function).addAll(place, keeping);
    Expr wasNever = new Expr.Binary(Operator.EQ, kept.values().iterator().next(), NEVER);
    functions
        .get(2 * loops - depth + 1)
        .add(
            0,
            assign.withValue(
                new Expr.Select(
                    wasNever, own, chosen.mapLeaves(leaf -> kept.getOrDefault(leaf, leaf)))));
  }

  /** A longer index could wrap to the value that means "never". */
  private boolean isKnownWithoutData(Expr leaf) {
    return leaf instanceof Expr.Constant
        || (leaf instanceof Expr.IndexValue e && kernel.extent(e.index()) <= Short.MAX_VALUE);
  }

  /** The reads and assignments of a variable, at that depth and deeper. */
  private long mentions(Expr variable, int depth) {
    return functions.subList(depth, 2 * loops - depth + 1).stream()
        .flatMap(List::stream)
        .flatMap(
            statement ->
                Stream.concat(
                    statement.value().subtrees(),
                    Stream.ofNullable(
                        statement instanceof Statement.Assign a
                            ? new Expr.Variable(a.variable())
                            : null)))
        .filter(variable::equals)
        .count();
  }
}
