package merit.compiler.form;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Index;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Padding;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;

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
    return rebuilt(
        kernel,
        order.stream().map(kernel.indices()::get).toList(),
        kernel.product(),
        old -> new Access(old.tensor(), select(old.transform(), order)));
  }

  /** Makes one loop of the two innermost, if every read then steps evenly along it. */
  static Optional<Kernel> mergeInnermost(Kernel kernel) {
    int inner = kernel.indices().size() - 1;
    int outer = inner - 1;
    if (!of(kernel).contains(outer)
        || kernel.extent(outer) == 1
        || (long) kernel.extent(outer) * kernel.extent(inner) > Limits.EXTENT
        || !kernel.reads().stream().allMatch(read -> canMerge(read, kernel.extents()))) {
      return Optional.empty();
    }
    List<Index> indices = new ArrayList<>(kernel.indices().subList(0, outer));
    String name = kernel.indices().get(outer).name() + "," + kernel.indices().get(inner).name();
    indices.add(new Index(name, kernel.extent(outer) * kernel.extent(inner)));
    RangedInnerProduct old = kernel.product();
    int loops = old.loops() - 1;
    List<Integer> kept = IntStream.rangeClosed(0, inner).filter(j -> j != outer).boxed().toList();
    return Optional.of(
        rebuilt(
            kernel,
            indices,
            new RangedInnerProduct(
                old.before().subList(0, loops), old.body(), old.after().subList(0, loops)),
            access -> {
              Access joined =
                  spansTwoAxes(access, inner)
                      ? joinAxes(access, access.transform().axis(outer))
                      : access;
              return new Access(joined.tensor(), select(joined.transform(), kept));
            }));
  }

  private static boolean canMerge(Access read, int[] extents) {
    int inner = extents.length - 1;
    int axis = read.transform().axis(inner - 1);
    if (read.flatStride(inner - 1) != read.flatStride(inner) * extents[inner]) {
      return false;
    } else if (!spansTwoAxes(read, inner)) {
      return true;
    }
    // Leaving the joined axis must mean just what leaving the outer one meant.
    long reach =
        Math.abs(read.transform().corner(extents)[axis])
            + read.transform().footprint(extents)[axis];
    long strides = read.transform().strides().stream().mapToLong(Math::abs).max().orElse(0);
    return read.transform().axis(inner) == axis + 1
        && !read.canLeave(axis + 1, extents)
        && !(read.canLeave(axis, extents) && read.tensor().padding() instanceof Padding.Edge)
        && Math.max(reach, strides) * read.tensor().shape().get(axis + 1) <= Limits.SUBSCRIPT;
  }

  private static boolean spansTwoAxes(Access access, int inner) {
    return access.transform().axis(inner) != access.transform().axis(inner - 1);
  }

  /** The same elements, in a view of the tensor that has one axis for this and the next. */
  private static Access joinAxes(Access access, int axis) {
    TensorDecl tensor = access.tensor();
    Transform old = access.transform();
    List<Integer> shape = new ArrayList<>(tensor.shape());
    int length = shape.remove(axis + 1);
    shape.set(axis, shape.get(axis) * length);
    List<Integer> offsets = new ArrayList<>(old.offsets());
    offsets.set(axis, old.offset(axis) * length + offsets.remove(axis + 1));
    List<Integer> strides =
        IntStream.range(0, old.axes().size())
            .mapToObj(j -> old.stride(j) * (old.axis(j) == axis ? length : 1))
            .toList();
    return new Access(
        new TensorDecl(tensor.name(), shape, tensor.type(), tensor.padding(), tensor.position()),
        new Transform(
            old.axes().stream().map(a -> a > axis ? a - 1 : a).toList(), strides, offsets));
  }

  private static Transform select(Transform transform, List<Integer> indices) {
    return new Transform(
        indices.stream().map(transform::axis).toList(),
        indices.stream().map(transform::stride).toList(),
        transform.offsets());
  }

  private static Kernel rebuilt(
      Kernel kernel,
      List<Index> indices,
      RangedInnerProduct product,
      UnaryOperator<Access> change) {
    return new Kernel(
        kernel.inputs(),
        kernel.outputs(),
        kernel.tables(),
        indices,
        kernel.reads().stream().map(change).toList(),
        kernel.stores().stream().map(change).toList(),
        kernel.variables(),
        product,
        kernel.position());
  }
}
