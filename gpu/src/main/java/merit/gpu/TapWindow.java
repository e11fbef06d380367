package merit.gpu;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Transform;
import merit.ref.tensor.Shapes;

/**
 * Taps that lie close together, and so share one footprint in shared memory.
 *
 * @param reads the taps' numbers among the kernel's reads
 * @param lowest the access with the lowest offset of any tap on each axis
 * @param highest the same with the highest
 */
record TapWindow(List<Integer> reads, Access lowest, Access highest) {
  /** The box around a window's offsets. It has room for 7 x 7 taps that are two apart. */
  private static final int MAX_BOX = 256;

  /** Every read of the kernel is in exactly one. */
  static List<TapWindow> all(Kernel kernel) {
    List<TapWindow> windows = new ArrayList<>();
    for (List<Integer> group : kernel.readGroups()) {
      int first = windows.size();
      for (int read : group) {
        Access tap = kernel.reads().get(read);
        IntStream.range(first, windows.size())
            .filter(n -> Shapes.elements(windows.get(n).with(read, tap).box()) <= MAX_BOX)
            .findFirst()
            .ifPresentOrElse(
                n -> windows.set(n, windows.get(n).with(read, tap)),
                () -> windows.add(new TapWindow(List.of(read), tap, tap)));
      }
    }
    return windows;
  }

  /** Tells it from the others in the generated names. */
  int number() {
    return reads.get(0);
  }

  Transform transform() {
    return lowest.transform();
  }

  /** The shape of the box that holds all that the taps touch in a tile. */
  long[] footprint(int[] tile) {
    long[] shape = transform().footprint(tile);
    for (int axis = 0; axis < shape.length; axis++) {
      shape[axis] += spread(axis);
    }
    return shape;
  }

  boolean canLeave(int axis, int[] extents) {
    return lowest.canLeave(axis, extents) || highest.canLeave(axis, extents);
  }

  private int spread(int axis) {
    return highest.transform().offset(axis) - transform().offset(axis);
  }

  private List<Integer> box() {
    return IntStream.range(0, transform().rank()).mapToObj(axis -> spread(axis) + 1).toList();
  }

  private TapWindow with(int read, Access tap) {
    List<Integer> more = new ArrayList<>(reads);
    more.add(read);
    return new TapWindow(more, corner(lowest, tap, Math::min), corner(highest, tap, Math::max));
  }

  private static Access corner(Access one, Access other, IntBinaryOperator choice) {
    Transform walk = one.transform();
    List<Integer> offsets =
        IntStream.range(0, walk.rank())
            .mapToObj(axis -> choice.applyAsInt(walk.offset(axis), other.transform().offset(axis)))
            .toList();
    return new Access(one.tensor(), new Transform(walk.axes(), walk.strides(), offsets));
  }
}
