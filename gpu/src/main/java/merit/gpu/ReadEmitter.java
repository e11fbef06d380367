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
            (window, layout) -> {
              int number = window.number();
              Access read = window.lowest();
              int taps = window.reads().size();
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
                          new KernelPrinter(kernel).access(read)
                              + (taps == 1 ? "" : ", the corner of " + taps + " taps"),
                          layout.shape(),
                          layout.pitches()));
              code.line("%s int tile%s[%s];".formatted(dialect.shared(), number, layout.words()));
              code.line("const int base" + number + " = " + base + ";");
            });
  }

  /** Loads the footprints that change with a loop index's tile, or with -1 those that never do. */
  void stage(int index) {
    var due =
        plan.layouts().entrySet().stream()
            .filter(entry -> plan.tiling().reloadIndex(entry.getKey().lowest()) == index)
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
    var staged =
        plan.layouts().entrySet().stream()
            .filter(e -> e.getKey().reads().contains(number))
            .findFirst();
    if (staged.isEmpty()) {
      List<String> coordinates =
          IntStream.range(0, read.tensor().rank())
              .mapToObj(a -> indices.coordinate(read, a))
              .toList();
      return helpers.load(
          number, read.tensor(), axis -> read.canLeave(axis, kernel.extents()), coordinates);
    }
    TapWindow window = staged.get().getKey();
    SharedLayout layout = staged.get().getValue();
    Sum address = new Sum().plus(1, "base" + window.number());
    steps(address, read.transform(), layout, kernel.parallelCount(), kernel.indices().size());
    int folded = plan.tiling().foldedIndex;
    if (folded != GpuTiling.NO_FOLD) {
      address.plus(layout.step(read.transform(), folded), IndexNames.FOLD);
    }
    address.plus(
        IntStream.range(0, read.tensor().rank())
            .mapToLong(
                a ->
                    (long) (read.transform().offset(a) - window.transform().offset(a))
                        * layout.pitches().get(a))
            .sum());
    return "tile" + window.number() + "[" + helpers.hash(layout, address.toString()) + "]";
  }

  private Sum steps(Sum sum, Transform transform, SharedLayout layout, int from, int to) {
    for (int index = from; index < to; index++) {
      sum.plus(layout.step(transform, index), indices.local(index));
    }
    return sum;
  }

  private void copyElement(TapWindow window, SharedLayout layout) {
    Transform transform = window.transform();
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
                window.number(),
                helpers.hash(layout, layout.isRowMajor() ? "n" : address.toString()),
                helpers.load(
                    window.number(),
                    window.lowest().tensor(),
                    axis -> window.canLeave(axis, plan.kernel().extents()),
                    coordinates)));
  }
}
