package merit.compiler.optimize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Position;
import merit.ref.kernel.Statement;

/** Moves what a loop does not change to the place just before that loop. */
final class Hoisting {
  private final Kernel kernel;
  private final List<List<Statement>> functions = new ArrayList<>();
  private final IntSupplier newVariable;
  private final Loops loops;

  /** The variables that hold what was moved, and the depth at which each is computed. */
  private final Map<Expr, Integer> depths = new HashMap<>();

  private final Map<Integer, Expr> renamed = new HashMap<>();
  private int function;

  private Hoisting(Kernel kernel, List<List<Statement>> source, IntSupplier newVariable) {
    this.kernel = kernel;
    this.newVariable = newVariable;
    loops = new Loops(source);
  }

  static List<List<Statement>> apply(
      Kernel kernel, List<List<Statement>> source, IntSupplier newVariable) {
    Hoisting hoisting = new Hoisting(kernel, source, newVariable);
    source.forEach(hoisting::add);
    return hoisting.functions;
  }

  private void add(List<Statement> source) {
    function = functions.size();
    functions.add(new ArrayList<>());
    renamed.clear();
    for (Statement statement : source) {
      Expr value =
          lift(
              statement
                  .value()
                  .mapLeaves(
                      leaf ->
                          leaf instanceof Expr.Variable e
                              ? renamed.getOrDefault(e.variable(), e)
                              : leaf),
              statement.position());
      functions.get(function).add(statement.withValue(value));
      if (statement instanceof Statement.Assign assign) {
        renamed.compute(assign.variable(), (any, old) -> depths.containsKey(value) ? value : null);
      }
    }
  }

  private Expr lift(Expr expr, Position position) {
    return lift(expr, loops.depth(function), position);
  }

  private Expr lift(Expr expr, int around, Position position) {
    int depth = depth(expr);
    if (expr.operands().isEmpty()) {
      return expr;
    }
    // The operand of an exact shift is as deep as the shift, so the two stay together.
    Expr rest =
        expr.withOperands(expr.operands().stream().map(x -> lift(x, depth, position)).toList());
    if (depth >= around) {
      return rest;
    }
    int variable = newVariable.getAsInt();
    functions.get(depth).add(new Statement.Assign(variable, rest, position));
    depths.put(new Expr.Variable(variable), depth);
    return new Expr.Variable(variable);
  }

  private int depth(Expr expr) {
    if (expr instanceof Expr.Variable e) {
      Integer moved = depths.get(e);
      return moved != null ? moved : loops.depthOf(e.variable(), function);
    }
    return expr.operands().stream()
        .mapToInt(this::depth)
        .max()
        .orElseGet(() -> Loops.depthOf(kernel, expr));
  }
}
