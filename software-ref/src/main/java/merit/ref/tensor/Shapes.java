package merit.ref.tensor;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Arithmetic on row-major shapes. */
public final class Shapes {
  /** The most elements that a tensor may have. */
  public static final int MAX_ELEMENTS = 1 << 28;

  private Shapes() {}

  /** The product of the axes, or {@code Long.MAX_VALUE} if it is larger than that. */
  public static long elements(List<Integer> shape) {
    long product = 1;
    for (int length : shape) {
      product =
          length != 0 && product > Long.MAX_VALUE / length ? Long.MAX_VALUE : product * length;
    }
    return product;
  }

  /** The row-major number of the element at the given coordinates. */
  public static int element(List<Integer> shape, int... coordinates) {
    if (coordinates.length != shape.size()) {
      throw new IllegalArgumentException(Arrays.toString(coordinates) + " is not in " + shape);
    }
    int element = 0;
    for (int axis = 0; axis < coordinates.length; axis++) {
      element = element * shape.get(axis) + Objects.checkIndex(coordinates[axis], shape.get(axis));
    }
    return element;
  }

  /** The coordinates of an element, which print as {@code [1, 0, 7]}. */
  public static List<Integer> coordinates(List<Integer> shape, long element) {
    Integer[] coordinates = new Integer[shape.size()];
    long rest = element;
    for (int axis = shape.size() - 1; axis >= 0; axis--) {
      coordinates[axis] = (int) (rest % shape.get(axis));
      rest /= shape.get(axis);
    }
    return List.of(coordinates);
  }
}
