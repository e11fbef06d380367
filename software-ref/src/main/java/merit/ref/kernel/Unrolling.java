package merit.ref.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * Writes out the innermost loop, or a parallel index. The copies of a loop's body follow one
 * another. Those of a parallel index run side by side, each with variables of its own.
 */
final class Unrolling<A> {
  private final Nest<A> nest;
  private final int index;
  private final Nest.Fixing<A> fixing;
  private final boolean isParallel;
  private final List<A> reads = new ArrayList<>();
  private final List<A> stores = new ArrayList<>();

  Unrolling(Nest<A> nest, int index, Nest.Fixing<A> fixing) {
    this.nest = nest;
    this.index = index;
    this.fixing = fixing;
    isParallel = index < nest.parallelCount();
  }

  Nest<A> result() {
    int extent = nest.indices().get(index).extent();
    int body = nest.product().loops();
    List<List<Statement>> functions = new ArrayList<>();
    for (List<Statement> function : nest.product().functions()) {
      int copies = isParallel || functions.size() == body ? extent : 1;
      List<Statement> statements = new ArrayList<>();
      for (int value = 0; value < copies; value++) {
        for (Statement statement : function) {
          statements.add(copy(statement, value));
        }
      }
      functions.add(statements);
    }
    if (!isParallel) {
      functions.get(body - 1).addAll(functions.remove(body));
      functions.get(body - 1).addAll(functions.remove(body));
    }
    List<Index> indices = new ArrayList<>(nest.indices());
    indices.remove(index);
    return new Nest<>(
        indices, reads, stores, variables(extent), RangedInnerProduct.ofFunctions(functions));
  }

  private List<String> variables(int extent) {
    List<String> names = new ArrayList<>(nest.variables());
    for (int value = 1; isParallel && value < extent; value++) {
      for (String original : nest.variables()) {
        String name = nest.freeName(original + "_" + value);
        while (names.contains(name)) {
          name = nest.freeName(name + "_");
        }
        names.add(name);
      }
    }
    return names;
  }

  private Statement copy(Statement statement, int value) {
    Expr expr = statement.value().mapLeaves(leaf -> copy(leaf, value));
    if (statement instanceof Statement.Assign assign) {
      return new Statement.Assign(variable(assign.variable(), value), expr, statement.position());
    }
    stores.add(fixing.fix(nest.stores().get(((Statement.Store) statement).store()), index, value));
    return new Statement.Store(stores.size() - 1, expr, statement.position());
  }

  private Expr copy(Expr leaf, int value) {
    if (leaf instanceof Expr.Variable e) {
      return new Expr.Variable(variable(e.variable(), value));
    } else if (leaf instanceof Expr.IndexValue e && e.index() >= index) {
      return e.index() == index ? new Expr.Constant(value) : new Expr.IndexValue(e.index() - 1);
    } else if (leaf instanceof Expr.Read e) {
      A read = fixing.fix(nest.reads().get(e.read()), index, value);
      if (!reads.contains(read)) {
        reads.add(read);
      }
      return new Expr.Read(reads.indexOf(read));
    }
    return leaf;
  }

  private int variable(int original, int value) {
    return isParallel ? value * nest.variables().size() + original : original;
  }
}
