package merit.gpu;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.Statement;

/** Writes what one thread runs: it finds its parallel point, and then walks the loops. */
final class NestEmitter {
  /** Inner loops of at most this many points are unrolled, which makes their offsets immediate. */
  private static final int UNROLLED_POINTS = 128;

  private final GpuPlan plan;
  private final Kernel kernel;
  private final GpuTiling tiling;
  private final Dialect dialect;
  private final Helpers helpers;
  private final SourceText code;
  private final IndexNames indices;
  private final ReadEmitter reads;
  private final ExprEmitter expressions;

  NestEmitter(
      GpuPlan plan, Dialect dialect, Arithmetic arithmetic, Helpers helpers, SourceText code) {
    this.plan = plan;
    this.dialect = dialect;
    this.helpers = helpers;
    this.code = code;
    kernel = plan.kernel();
    tiling = plan.tiling();
    indices = new IndexNames(tiling);
    reads = new ReadEmitter(plan, dialect, indices, helpers, code);
    expressions = new ExprEmitter(arithmetic, indices, reads, helpers);
  }

  void emit() {
    if (tiling.threads() > 1 || !plan.layouts().isEmpty()) {
      code.line("const int thread = (int)" + dialect.thread() + ";");
    }
    if (tiling.blocks() > 1) {
      code.line("const int block = (int)" + dialect.block() + ";");
    }
    IntStream.range(0, kernel.parallelCount()).forEach(this::parallelIndex);
    reads.declare();
    code.line("");
    reads.stage(-1);
    for (int variable = 0; variable < kernel.variables().size(); variable++) {
      code.line("int " + expressions.variable(variable, Integer.toString(tiling.fold())) + ";");
    }
    loop(0);
  }

  private void parallelIndex(int index) {
    if (tiling.count(index) > 1) {
      List<Integer> grid =
          IntStream.range(0, kernel.parallelCount()).mapToObj(tiling::count).toList();
      String times = tiling.size(index) == 1 ? "" : " * " + tiling.size(index);
      code.line(
          "const int "
              + indices.start(index)
              + " = "
              + SourceText.digit("block", grid, index)
              + times
              + ";");
      moveBack(index);
    }
    if (tiling.threads(index) > 1) {
      int lanes = 1 << plan.warp().bits().get(index);
      String inWarp = threadBits(plan.warp(), index, 0);
      String ofWarp = threadBits(plan.warps(), index, ThreadBox.WARP_BITS);
      Sum place =
          new Sum()
              .plus((long) lanes * tiling.fold(index), ofWarp)
              .plus(tiling.fold(index), inWarp);
      code.line("const int " + indices.local(index) + " = " + place + ";");
    }
  }

  private static String threadBits(ThreadBox box, int index, int lowest) {
    int mask = (1 << box.bits().get(index)) - 1;
    int shift = lowest + box.shift(index);
    String shifted = shift == 0 ? "thread" : "(thread >> " + shift + ")";
    return mask == 0 ? "" : "(" + shifted + " & " + mask + ")";
  }

  private void moveBack(int index) {
    if (tiling.isRagged(index)) {
      int lastOrigin = kernel.extent(index) - tiling.size(index);
      code.line(
          "const int %s = min(%s, %s);"
              .formatted(indices.origin(index), indices.start(index), lastOrigin));
    }
  }

  private void loop(int loop) {
    RangedInnerProduct product = kernel.product();
    if (loop == product.loops()) {
      statements(product.body());
      return;
    }
    int index = kernel.parallelCount() + loop;
    statements(product.before().get(loop));
    if (tiling.count(index) == 1) {
      withinTile(loop);
    } else {
      code.block(
          "for (int %1$s = 0; %1$s < %2$s; %1$s += %3$s)"
              .formatted(indices.start(index), kernel.extent(index), tiling.size(index)),
          () -> {
            moveBack(index);
            reads.stage(index);
            withinTile(loop);
          });
    }
    statements(product.after().get(loop));
  }

  private void withinTile(int loop) {
    int index = kernel.parallelCount() + loop;
    if (tiling.size(index) == 1) {
      loop(loop + 1);
      return;
    }
    long points = (long) tiling.fold() * tiling.size(index);
    for (int inner = index + 1; inner < kernel.indices().size(); inner++) {
      points *= kernel.extent(inner);
    }
    boolean ragged = tiling.isRagged(index);
    if (points <= UNROLLED_POINTS && !ragged) {
      code.line("#pragma unroll");
    } else if (dialect == Dialect.OPENCL) {
      // A CPU driver would vectorize this loop with gathers, which are slower than scalar reads.
      code.line("#pragma clang loop vectorize(disable)");
    }
    String first = ragged ? indices.start(index) + " - " + indices.origin(index) : "0";
    code.block(
        "for (int %1$s = %2$s; %1$s < %3$s; %1$s++)"
            .formatted(indices.local(index), first, tiling.size(index)),
        () -> loop(loop + 1));
  }

  private void statements(List<Statement> statements) {
    if (tiling.fold() == 1 || statements.isEmpty()) {
      statements.forEach(this::statement);
      return;
    }
    code.line("#pragma unroll");
    code.block(
        "for (int %1$s = 0; %1$s < %2$s; %1$s++)".formatted(IndexNames.FOLD, tiling.fold()),
        () -> statements.forEach(this::statement));
  }

  private void statement(Statement statement) {
    String value = expressions.emit(statement.value());
    if (statement instanceof Statement.Assign assign) {
      code.line(expressions.variable(assign.variable()) + " = " + value + ";");
      return;
    }
    Access store = kernel.stores().get(((Statement.Store) statement).store());
    String line =
        "g_%s[%s] = %s;"
            .formatted(
                store.tensor().name(),
                indices.element(store),
                helpers.saturate(store.tensor().type(), value));
    // Where a tile was moved back, the points that it repeats belong to the block before.
    List<String> isNew = new ArrayList<>();
    IntStream.range(0, kernel.parallelCount())
        .filter(tiling::isRagged)
        .forEach(index -> isNew.add(indices.value(index) + " >= " + indices.start(index)));
    if (isNew.isEmpty()) {
      code.line(line);
    } else {
      code.block("if (" + String.join(" && ", isNew) + ")", () -> code.line(line));
    }
  }
}
