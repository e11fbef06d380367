package merit.compiler.optimize;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Statement;

/** What changes within which of a kernel's loops. Functions are counted in source order. */
final class Loops {
  private final int loops;
  private final List<BitSet> assigned = new ArrayList<>();

  /** By function: the variables that it reads before it assigns them. */
  private final List<BitSet> needed = new ArrayList<>();

  Loops(List<List<Statement>> functions) {
    loops = functions.size() / 2;
    for (List<Statement> function : functions) {
      BitSet written = new BitSet();
      BitSet read = new BitSet();
      for (Statement statement : function) {
        statement
            .value()
            .subtrees()
            .forEach(
                expr -> {
                  if (expr instanceof Expr.Variable e && !written.get(e.variable())) {
                    read.set(e.variable());
                  }
                });
        if (statement instanceof Statement.Assign assign) {
          written.set(assign.variable());
        }
      }
      assigned.add(written);
      needed.add(read);
    }
  }

  /** How many loops must be around a constant, an index or a read. */
  static int depthOf(Kernel kernel, Expr leaf) {
    for (int index = kernel.indices().size() - 1; index >= kernel.parallelCount(); index--) {
      if (leaf.equals(new Expr.IndexValue(index))
          || (leaf instanceof Expr.Read e
              && kernel.reads().get(e.read()).transform().stride(index) != 0)) {
        return index - kernel.parallelCount() + 1;
      }
    }
    return 0;
  }

  int depth(int function) {
    return Math.min(function, 2 * loops - function);
  }

  /** Whether a function at that depth, or a deeper one, assigns the variable. */
  boolean changesWithin(int depth, int variable) {
    return assigned.subList(depth, 2 * loops - depth + 1).stream()
        .anyMatch(set -> set.get(variable));
  }

  /** How many loops must be around a use of the value that a variable has as a function begins. */
  int depthOf(int variable, int function) {
    int depth = depth(function);
    while (depth > 0 && !changesWithin(depth, variable)) {
      depth--;
    }
    return depth;
  }

  /** Whether something after the function, or in a later pass of a loop, may read the variable. */
  boolean isLiveAfter(int function, int variable) {
    int from = depth(function) == 0 ? function + 1 : 1;
    return needed.subList(from, needed.size()).stream().anyMatch(set -> set.get(variable));
  }
}
