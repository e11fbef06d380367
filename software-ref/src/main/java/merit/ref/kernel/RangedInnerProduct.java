package merit.ref.kernel;

import java.util.ArrayList;
import java.util.List;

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
