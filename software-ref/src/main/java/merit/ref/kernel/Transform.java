package merit.ref.kernel;

import java.util.Arrays;
import java.util.List;

/**
 * A MERIT transform: the map from the kernel's indices k to a tensor's coordinates x.
 *
 * <p>x[i] = offsets[i] + the sum of k[j] * strides[j] over all j with axes[j] = i.
 *
 * @param axes the paper's d, one per kernel index; {@link #NO_AXIS} where the index is not used
 * @param strides the paper's s, one per kernel index; 0 exactly where the index is not used
 * @param offsets the paper's o, summed per axis of the tensor
 */
public record Transform(List<Integer> axes, List<Integer> strides, List<Integer> offsets) {
  public static final int NO_AXIS = -1;

  public Transform {
    axes = List.copyOf(axes);
    strides = List.copyOf(strides);
    offsets = List.copyOf(offsets);
  }

  public int axis(int index) {
    return axes.get(index);
  }

  public int stride(int index) {
    return strides.get(index);
  }

  public int offset(int axis) {
    return offsets.get(axis);
  }

  public int rank() {
    return offsets.size();
  }

  /** The coordinates that one point of the index space maps to. */
  public long[] apply(int[] point) {
    long[] coordinates = offsets.stream().mapToLong(Integer::longValue).toArray();
    for (int index = 0; index < axes.size(); index++) {
      if (axis(index) != NO_AXIS) {
        coordinates[axis(index)] += (long) point[index] * stride(index);
      }
    }
    return coordinates;
  }

  /** The shape of the smallest box of the tensor that holds all that a tile of indices touches. */
  public long[] footprint(int[] tile) {
    long[] shape = new long[rank()];
    Arrays.fill(shape, 1);
    for (int index = 0; index < axes.size(); index++) {
      if (axis(index) != NO_AXIS) {
        shape[axis(index)] += (tile[index] - 1L) * Math.abs(stride(index));
      }
    }
    return shape;
  }

  /** The lowest corner of that box, for the tile that starts at index 0. */
  public long[] corner(int[] tile) {
    int[] lowest = new int[axes.size()];
    for (int index = 0; index < lowest.length; index++) {
      lowest[index] = stride(index) < 0 ? tile[index] - 1 : 0;
    }
    return apply(lowest);
  }
}
