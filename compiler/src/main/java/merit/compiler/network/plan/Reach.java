package merit.compiler.network.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import merit.compiler.network.Span;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;

/**
 * The rows of a tensor that one value v of an index touches: along one axis, those from {@code
 * stride * v + lowest} to {@code stride * v + highest}.
 */
record Reach(TensorDecl tensor, int axis, int stride, long lowest, long highest) {
  static List<Access> accesses(Kernel kernel, TensorDecl tensor) {
    return Stream.concat(kernel.reads().stream(), kernel.stores().stream())
        .filter(access -> access.tensor().name().equals(tensor.name()))
        .toList();
  }

  /** Empty unless the index moves all the kernel's accesses of the tensor alike, and forwards. */
  static Optional<Reach> of(Kernel kernel, TensorDecl tensor, int index) {
    int[] others = kernel.extents();
    others[index] = 1;
    List<Transform> all = accesses(kernel, tensor).stream().map(Access::transform).toList();
    int axis = all.isEmpty() ? Transform.NO_AXIS : all.get(0).axis(index);
    long lowest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;
    for (Transform one : all) {
      if (one.axis(index) != axis
          || one.stride(index) != all.get(0).stride(index)
          || one.stride(index) <= 0) {
        return Optional.empty();
      }
      long corner = one.corner(others)[axis];
      lowest = Math.min(lowest, corner);
      highest = Math.max(highest, corner + one.footprint(others)[axis] - 1);
    }
    long low = lowest;
    long high = highest;
    return all.stream().findFirst().map(t -> new Reach(tensor, axis, t.stride(index), low, high));
  }

  /** The elements of one row in one plane. */
  int pitch() {
    return tensor.pitch(axis);
  }

  int length() {
    return tensor.shape().get(axis);
  }

  /** The product of the axes before this one. Views that agree on it agree on what a strip is. */
  int planes() {
    return tensor.elements() / length() / pitch();
  }

  /** The rows that some values touch. What lies outside needs the nearest, for its padding. */
  Span rows(Span values) {
    long first = (long) stride * values.start() + lowest;
    long last = stride * (values.end() - 1L) + highest;
    return Span.within(Math.min(first, length() - 1), Math.max(last, 0) + 1, length());
  }

  /** The values, of an index of that extent, that touch any of some rows. */
  Span values(Span rows, int extent) {
    if (rows.isEmpty()) {
      return rows;
    }
    long first = -Math.floorDiv(highest - rows.start(), stride);
    return Span.within(first, Math.floorDiv(rows.end() - 1 - lowest, stride) + 1, extent);
  }
}
