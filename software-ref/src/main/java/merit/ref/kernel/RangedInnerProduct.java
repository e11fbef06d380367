package merit.ref.kernel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What one parallel point computes: the strategy functions around its accumulation loops.
 *
 * <p>There is one loop per {@code for} index, the outermost first. {@code before.get(n)} runs just
 * before loop n starts and {@code after.get(n)} just after it ends, so both see loops 0 to n - 1.
 * The body runs inside all loops; with no loop, it is the whole product.
 *
 * <p>Laid end to end the functions form one {@link #program}, of which each accumulation point runs
 * one range, chosen from the start and end tables.
 */
public record RangedInnerProduct(
    List<List<Statement>> before, List<Statement> body, List<List<Statement>> after) {

  public RangedInnerProduct {
    before = before.stream().map(List::copyOf).toList();
    body = List.copyOf(body);
    after = after.stream().map(List::copyOf).toList();
  }

  /** The inverse of {@link #functions}. */
  public static RangedInnerProduct ofFunctions(List<List<Statement>> functions) {
    int loops = functions.size() / 2;
    List<List<Statement>> after = new ArrayList<>(functions.subList(loops + 1, functions.size()));
    Collections.reverse(after);
    return new RangedInnerProduct(functions.subList(0, loops), functions.get(loops), after);
  }

  /** See {@link Expr#mapLeaves}. */
  public RangedInnerProduct mapLeaves(UnaryOperator<Expr> replace) {
    return ofFunctions(
        functions().stream()
            .map(all -> all.stream().map(s -> s.withValue(s.value().mapLeaves(replace))).toList())
            .toList());
  }

  /** With a further loop of that number, just inside the one before it. */
  RangedInnerProduct withLoopAt(int loop) {
    List<List<Statement>> leading = new ArrayList<>(before);
    List<List<Statement>> trailing = new ArrayList<>(after);
    leading.add(loop, List.of());
    trailing.add(loop, List.of());
    return new RangedInnerProduct(leading, body, trailing);
  }

  /** How many loops enclose a store. */
  public int depthOfStore(int store) {
    int function = functionOfStore(store);
    return Math.min(function, 2 * loops() - function);
  }

  /** The place of a store's function in {@link #functions}. */
  public int functionOfStore(int store) {
    List<List<Statement>> functions = functions();
    int function = 0;
    while (functions.get(function).stream()
        .noneMatch(s -> s instanceof Statement.Store one && one.store() == store)) {
      function++;
    }
    return function;
  }

  public int loops() {
    return before.size();
  }

  /** The 2 * loops + 1 strategy functions, in source order. */
  public List<List<Statement>> functions() {
    List<List<Statement>> functions = new ArrayList<>(before);
    functions.add(body);
    for (int loop = loops() - 1; loop >= 0; loop--) {
      functions.add(after.get(loop));
    }
    return functions;
  }

  /** All statements, in source order. */
  public List<Statement> program() {
    return functions().stream().flatMap(List::stream).toList();
  }

  /** Entry n is where the range starts when exactly the n innermost loops are at their first. */
  public int[] startTable() {
    int[] table = new int[loops() + 1];
    for (int first = 0; first <= loops(); first++) {
      table[first] = statementsIn(loops() - first);
    }
    return table;
  }

  /** Entry n is one past the range's end when exactly the n innermost loops are at their last. */
  public int[] endTable() {
    int[] table = new int[loops() + 1];
    for (int last = 0; last <= loops(); last++) {
      table[last] = statementsIn(loops() + 1 + last);
    }
    return table;
  }

  private int statementsIn(int leadingFunctions) {
    return functions().stream().limit(leadingFunctions).mapToInt(List::size).sum();
  }
}
