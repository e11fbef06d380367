package merit.compiler.optimize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.Statement;

/**
 * Folds and regroups constants, shares equal values, drops dead ones, and turns division into
 * multiplication. Each round shows the next what it has put together.
 */
public final class Optimizer {
  /** What may leave a loop. Both moves take registers, so they do not always pay. */
  public enum Motion {
    NONE,
    /** What the loop does not change goes before it. */
    HOISTS,
    /** Besides, what only its best point needs goes after it. */
    DEFERS
  }

  private final Kernel kernel;
  private final Arithmetic arithmetic;
  private final List<String> variables;

  private Optimizer(Kernel kernel, int accBits) {
    this.kernel = kernel;
    arithmetic = new Arithmetic(accBits);
    variables = new ArrayList<>(kernel.variables());
  }

  /** A kernel with the same results at that width. Its first variables are the source's. */
  public static Kernel optimize(Kernel kernel, int accBits, Motion motion) {
    Optimizer optimizer = new Optimizer(kernel, accBits);
    List<List<Statement>> functions =
        optimizer.round(optimizer.round(kernel.product().functions()));
    if (motion == Motion.DEFERS) {
      functions = Deferring.apply(kernel, functions, optimizer::newVariable);
    }
    if (motion != Motion.NONE) {
      functions = optimizer.round(Hoisting.apply(kernel, functions, optimizer::newVariable));
    }
    return Compaction.of(kernel, optimizer.variables, RangedInnerProduct.ofFunctions(functions));
  }

  private int newVariable() {
    String name = "t" + variables.size();
    while (variables.contains(name)) {
      name += "_";
    }
    variables.add(name);
    return variables.size() - 1;
  }

  private List<List<Statement>> round(List<List<Statement>> source) {
    Loops loops = new Loops(source);
    Map<Integer, Range> known = new HashMap<>();
    List<List<Statement>> functions = new ArrayList<>();
    for (List<Statement> function : source) {
      int number = functions.size();
      if (number > 0 && loops.depth(number) == number) {
        known.keySet().removeIf(variable -> loops.changesWithin(number, variable));
      }
      functions.add(function(function, number, loops, known));
    }
    return functions;
  }

  /** Takes the ranges of the variables before the function, and leaves those after it. */
  private List<Statement> function(
      List<Statement> source, int number, Loops loops, Map<Integer, Range> known) {
    ValueGraph graph = new ValueGraph(kernel, arithmetic);
    Map<Integer, Value> current = new HashMap<>();
    IntFunction<Value> atStart =
        v ->
            graph.leaf(
                new Expr.Variable(v), known.getOrDefault(v, graph.whole), loops.depthOf(v, number));
    Algebra algebra =
        new Algebra(
            graph, v -> Objects.requireNonNullElseGet(current.get(v), () -> atStart.apply(v)));
    Map<Integer, Integer> lastAssignment = new HashMap<>();
    for (int n = 0; n < source.size(); n++) {
      if (source.get(n) instanceof Statement.Assign assign) {
        lastAssignment.put(assign.variable(), n);
      }
    }
    List<StatementWriter.Step> steps = new ArrayList<>();
    for (Statement statement : source) {
      int firstValue = graph.size();
      Value value = algebra.value(statement.value());
      boolean isResult = true;
      if (statement instanceof Statement.Assign assign) {
        int variable = assign.variable();
        current.put(variable, value);
        isResult =
            lastAssignment.getOrDefault(variable, -1) == steps.size()
                && loops.isLiveAfter(number, variable)
                && !value.operation.equals(new Expr.Variable(variable));
      }
      steps.add(new StatementWriter.Step(statement, value, firstValue, isResult));
    }
    current.forEach((variable, value) -> known.put(variable, value.range));
    return StatementWriter.write(steps, this::newVariable);
  }
}
