package merit.compiler.form;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Index;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Nest;
import merit.ref.kernel.Padding;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;

/**
 * Makes one index of two, where a step of the outer is the whole of the inner in every access. Both
 * are parallel, or they are the two innermost loops with nothing between them. Neither is a value.
 */
final class Merging {
  private Merging() {}

  static boolean isPossible(Kernel kernel, int outer, int inner) {
    return kernel.extent(outer) > 1
        && (long) kernel.extent(outer) * kernel.extent(inner) <= Limits.EXTENT
        && Stream.concat(kernel.reads().stream(), kernel.stores().stream())
            .allMatch(access -> stepsEvenly(access, kernel.extents(), outer, inner));
  }

  /** The merged index takes the inner one's place. */
  static Kernel of(Kernel kernel, int outer, int inner) {
    List<Index> indices = new ArrayList<>(kernel.indices());
    String name = indices.get(outer).name() + "," + indices.get(inner).name();
    indices.set(inner, new Index(name, kernel.extent(outer) * kernel.extent(inner)));
    indices.remove(outer);
    RangedInnerProduct product =
        kernel
            .product()
            .mapLeaves(
                leaf ->
                    leaf instanceof Expr.IndexValue e && e.index() > outer
                        ? new Expr.IndexValue(e.index() - 1)
                        : leaf);
    if (outer >= kernel.parallelCount()) {
      int loops = product.loops() - 1;
      product =
          new RangedInnerProduct(
              product.before().subList(0, loops),
              product.body(),
              product.after().subList(0, loops));
    }
    List<Integer> kept =
        IntStream.rangeClosed(0, indices.size()).filter(j -> j != outer).boxed().toList();
    return rebuilt(
        kernel,
        indices,
        product,
        access -> {
          int axis = access.transform().axis(outer);
          return select(
              axis == access.transform().axis(inner) ? access : joinAxes(access, axis), kept);
        });
  }

  /** The access over those of its indices, in that order. */
  static Access select(Access access, List<Integer> indices) {
    Transform transform = access.transform();
    return new Access(
        access.tensor(),
        new Transform(
            indices.stream().map(transform::axis).toList(),
            indices.stream().map(transform::stride).toList(),
            transform.offsets()));
  }

  static Kernel rebuilt(
      Kernel kernel,
      List<Index> indices,
      RangedInnerProduct product,
      UnaryOperator<Access> change) {
    return kernel.with(
        new Nest<>(
            indices,
            kernel.reads().stream().map(change).toList(),
            kernel.stores().stream().map(change).toList(),
            kernel.variables(),
            product));
  }

  private static boolean stepsEvenly(Access access, int[] extents, int outer, int inner) {
    Transform transform = access.transform();
    int axis = transform.axis(outer);
    if (access.flatStride(outer) != access.flatStride(inner) * extents[inner]) {
      return false;
    } else if (transform.axis(inner) == axis) {
      return true;
    }
    // Leaving the joined axis must mean just what leaving the outer one meant.
    long strides = transform.strides().stream().mapToLong(Math::abs).max().orElse(0);
    return axis != Transform.NO_AXIS
        && transform.axis(inner) == axis + 1
        && !access.canLeave(axis + 1, extents)
        && !(access.canLeave(axis, extents) && access.tensor().padding() instanceof Padding.Edge)
        && Math.max(
                    Math.abs(transform.corner(extents)[axis]) + transform.footprint(extents)[axis],
                    strides)
                * access.tensor().shape().get(axis + 1)
            <= Limits.SUBSCRIPT;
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
}
