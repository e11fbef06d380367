package merit.compiler.form;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.RangedInnerProduct;

/**
 * The innermost loops of a kernel with nothing between them, around a body that only adds to a
 * variable. A wrapping sum is the same in any order, so they can be reordered and merged.
 */
final class SumLoops {
  private SumLoops() {}

  /** Their indices. */
  static List<Integer> of(Kernel kernel) {
    RangedInnerProduct product = kernel.product();
    int outermost = product.loops() - 1;
    while (outermost > 0
        && product.before().get(outermost).isEmpty()
        && product.after().get(outermost).isEmpty()) {
      outermost--;
    }
    return IntStream.range(kernel.parallelCount() + outermost, kernel.indices().size())
        .boxed()
        .toList();
  }

  /** Makes one of them the innermost, and orders the others as a read's elements lie in memory. */
  static Kernel withInnermost(Kernel kernel, int innermost, int read) {
    Access access = kernel.reads().get(read);
    List<Integer> loops = new ArrayList<>(of(kernel));
    List<Integer> order = new ArrayList<>(IntStream.range(0, loops.get(0)).boxed().toList());
    loops.remove((Integer) innermost);
    loops.sort(
        Comparator.comparingLong(
            j -> kernel.extent(j) == 1 ? Long.MIN_VALUE : -Math.abs(access.flatStride(j))));
    order.addAll(loops);
    order.add(innermost);
    return Merging.rebuilt(
        kernel,
        order.stream().map(kernel.indices()::get).toList(),
        kernel.product(),
        old -> Merging.select(old, order));
  }

  /** Makes one loop of the two innermost, if every read then steps evenly along it. */
  static Optional<Kernel> mergeInnermost(Kernel kernel) {
    int inner = kernel.indices().size() - 1;
    int outer = inner - 1;
    return of(kernel).contains(outer) && Merging.isPossible(kernel, outer, inner)
        ? Optional.of(Merging.of(kernel, outer, inner))
        : Optional.empty();
  }
}
