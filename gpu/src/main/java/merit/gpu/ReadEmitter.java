package merit.gpu;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Transform;
import merit.ref.lang.KernelPrinter;
import merit.ref.tensor.Shapes;

/**
 * Writes the two steps of a factorized MERIT transform: a footprint goes from global to shared
 * memory once, and each thread then expands it by adding constant offsets to its own base.
 */
record ReadEmitter(
    GpuPlan plan, Dialect dialect, IndexNames indices, Helpers helpers, SourceText code) {
  /** Declares each footprint, and where the thread's first point lies in it. */
  void declare() {
    Kernel kernel = plan.kernel();
    plan.layouts()
        .forEach(
            (number, layout) -> {
              Access read = kernel.reads().get(number);
              Transform transform = read.transform();
              Sum base = steps(new Sum(), transform, layout, 0, kernel.parallelCount());
              long[] corner = transform.corner(plan.tiling().sizes());
              base.plus(
                  IntStream.range(0, corner.length)
                      .mapToLong(a -> (transform.offset(a) - corner[a]) * layout.pitches().get(a))
                      .sum());
              code.line("");
              code.line(
                  "// %s: footprint %s, pitches %s"
                      .formatted(
                          new KernelPrinter(kernel).access(read),
                          layout.shape(),
                          layout.pitches()));
              code.line("%s int tile%s[%s];".formatted(dialect.shared(), number, layout.words()));
              code.line("const int base" + number + " = " + base + ";");
            });
  }

  /** Loads the footprints that change with a loop index's tile, or with -1 those that never do. */
  void stage(int index) {
    List<Access> reads = plan.kernel().reads();
    var due =
        plan.layouts().entrySet().stream()
            .filter(entry -> plan.tiling().reloadIndex(reads.get(entry.getKey())) == index)
            .toList();
    if (due.isEmpty()) {
      return;
    }
    if (index >= 0) {
      code.line(dialect.barrier());
    }
    for (var entry : due) {
      long words = Shapes.elements(entry.getValue().shape());
      code.block(
          "for (int n = thread; n < " + words + "; n += " + plan.tiling().threads() + ")",
          () -> copyElement(entry.getKey(), entry.getValue()));
    }
    code.line(dialect.barrier());
  }

  /** The value of a read at the thread's current point. */
  String value(int number) {
    Kernel kernel = plan.kernel();
    Access read = kernel.reads().get(number);
    SharedLayout layout = plan.layouts().get(number);
    if (layout == null) {
      List<String> coordinates =
          IntStream.range(0, read.tensor().rank())
              .mapToObj(a -> indices.coordinate(read, a))
              .toList();
      return helpers.load(number, read, kernel.extents(), coordinates);
    }
    Sum address = new Sum().plus(1, "base" + number);
    steps(address, read.transform(), layout, kernel.parallelCount(), kernel.indices().size());
    int folded = plan.tiling().foldedIndex;
    if (folded != GpuTiling.NO_FOLD) {
      address.plus(layout.step(read.transform(), folded), IndexNames.FOLD);
    }
    return "tile" + number + "[" + helpers.hash(layout, address.toString()) + "]";
  }

  private Sum steps(Sum sum, Transform transform, SharedLayout layout, int from, int to) {
    for (int index = from; index < to; index++) {
      sum.plus(layout.step(transform, index), indices.local(index));
    }
    return sum;
  }

  private void copyElement(int number, SharedLayout layout) {
    Access read = plan.kernel().reads().get(number);
    Transform transform = read.transform();
    long[] corner = transform.corner(plan.tiling().sizes());
    List<String> coordinates = new ArrayList<>();
    Sum address = new Sum();
    for (int axis = 0; axis < corner.length; axis++) {
      String place = layout.shape().get(axis) == 1 ? "" : "x" + axis;
      if (!place.isEmpty()) {
        code.line("const int " + place + " = " + SourceText.digit("n", layout.shape(), axis) + ";");
      }
      Sum coordinate = new Sum();
      for (int index = 0; index < transform.axes().size(); index++) {
        if (transform.axis(index) == axis) {
          coordinate.plus(transform.stride(index), indices.origin(index));
        }
      }
      coordinates.add(coordinate.plus(corner[axis]).plus(1, place).toString());
      address.plus(layout.pitches().get(axis), place);
    }
    code.line(
        "tile%s[%s] = %s;"
            .formatted(
                number,
                helpers.hash(layout, layout.isRowMajor() ? "n" : address.toString()),
                helpers.load(number, read, plan.kernel().extents(), coordinates)));
  }
}
