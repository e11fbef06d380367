package merit.ref.lang;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.Position;
import merit.ref.kernel.Statement;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Shapes;

/**
 * Follows the stores from nest to nest. No element may be stored twice, and a temp must be whole
 * before a nest reads it.
 */
final class TempChecker {
  private final Pipeline pipeline;

  /** By tensor, the row-major numbers of the elements that have been stored. */
  private final Map<String, BitSet> stored = new HashMap<>();

  private TempChecker(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  static void check(Pipeline pipeline) {
    TempChecker checker = new TempChecker(pipeline);
    for (Kernel nest : pipeline.nests()) {
      List<Statement> program = nest.product().program();
      program.forEach(statement -> checker.reads(nest, statement));
      for (Statement statement : program) {
        if (statement instanceof Statement.Store store) {
          checker.store(nest, store);
        }
      }
    }
    for (TensorDecl temp : pipeline.temps()) {
      if (checker.stored.containsKey(temp.name())) {
        checker.requireWhole(temp, temp.position());
      }
    }
  }

  private void reads(Kernel nest, Statement statement) {
    for (Expr expr : statement.value().subtrees().toList()) {
      if (expr instanceof Expr.Read read) {
        String name = pipeline.holder(nest.reads().get(read.read()).tensor());
        pipeline.temps().stream()
            .filter(temp -> temp.name().equals(name))
            .forEach(temp -> requireWhole(temp, statement.position()));
      }
    }
  }

  private void requireWhole(TensorDecl temp, Position at) {
    BitSet elements = stored.get(temp.name());
    if (elements == null) {
      throw at.error(
          "the temp '%s' is read here, but no earlier nest stores it".formatted(temp.name()));
    }
    int missing = elements.nextClearBit(0);
    if (missing < temp.elements()) {
      throw at.error(
          "the temp '%s' must be stored in full before it is read, but %1$s%s is not"
              .formatted(temp.name(), Shapes.coordinates(temp.shape(), missing)));
    }
  }

  private void store(Kernel nest, Statement.Store statement) {
    Access store = nest.stores().get(statement.store());
    TensorDecl tensor = store.tensor();
    BitSet elements = new BitSet();
    int[] moving =
        IntStream.range(0, nest.indices().size()).filter(i -> store.flatStride(i) != 0).toArray();
    // A store hits no element twice, so counting tells whether it hits them all.
    if (Arrays.stream(moving).mapToLong(nest::extent).reduce(1, (a, b) -> a * b)
        == tensor.elements()) {
      elements.set(0, tensor.elements());
    } else {
      mark(nest, store, moving, 0, store.flatOffset(), elements);
    }
    BitSet earlier = stored.computeIfAbsent(pipeline.holder(tensor), name -> new BitSet());
    if (earlier.intersects(elements)) {
      elements.and(earlier);
      throw statement
          .position()
          .error(
              "this store hits an element twice: an earlier one also writes %s%s"
                  .formatted(
                      tensor.name(), Shapes.coordinates(tensor.shape(), elements.nextSetBit(0))));
    }
    earlier.or(elements);
  }

  private static void mark(
      Kernel nest, Access store, int[] moving, int level, long element, BitSet elements) {
    if (level == moving.length) {
      elements.set((int) element);
      return;
    }
    long stride = store.flatStride(moving[level]);
    for (int step = 0, steps = nest.extent(moving[level]); step < steps; step++) {
      mark(nest, store, moving, level + 1, element + step * stride, elements);
    }
  }
}
