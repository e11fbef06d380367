package merit.compiler.optimize;

import java.util.ArrayList;
import java.util.List;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.Statement;

/** Leaves out the reads and tables that no statement uses any more. */
final class Compaction {
  private final List<Integer> reads = new ArrayList<>();
  private final List<Integer> tables = new ArrayList<>();

  private Compaction() {}

  static Kernel of(Kernel kernel, List<String> variables, RangedInnerProduct product) {
    Compaction used = new Compaction();
    product.program().stream()
        .flatMap(statement -> statement.value().subtrees())
        .mapToInt(expr -> expr instanceof Expr.Read e ? e.read() : -1)
        .filter(read -> read >= 0)
        .sorted()
        .distinct()
        .forEach(used.reads::add);
    List<List<Statement>> functions =
        product.functions().stream()
            .map(all -> all.stream().map(s -> s.withValue(used.renumber(s.value()))).toList())
            .toList();
    return new Kernel(
        kernel.inputs(),
        kernel.outputs(),
        used.tables.stream().map(kernel.tables()::get).toList(),
        kernel.indices(),
        used.reads.stream().map(kernel.reads()::get).toList(),
        kernel.stores(),
        variables,
        RangedInnerProduct.ofFunctions(functions),
        kernel.position());
  }

  private Expr renumber(Expr expr) {
    if (expr instanceof Expr.Read e) {
      return new Expr.Read(reads.indexOf(e.read()));
    } else if (expr instanceof Expr.Lookup e) {
      return new Expr.Lookup(table(e.table()), renumber(e.value()), e.shift());
    } else if (expr instanceof Expr.TableEntry e) {
      return new Expr.TableEntry(table(e.table()), renumber(e.index()));
    }
    return expr.withOperands(expr.operands().stream().map(this::renumber).toList());
  }

  private int table(int old) {
    if (!tables.contains(old)) {
      tables.add(old);
    }
    return tables.indexOf(old);
  }
}
