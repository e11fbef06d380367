package merit.ref.kernel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A read or a store: a tensor seen through a MERIT transform. */
public record Access(TensorDecl tensor, Transform transform) {
  /** The numbers of the accesses, grouped where they differ only in their offsets. */
  public static List<List<Integer>> tapGroups(List<Access> accesses) {
    record Walk(String tensor, List<Integer> axes, List<Integer> strides) {}
    Map<Walk, List<Integer>> groups = new LinkedHashMap<>();
    for (int number = 0; number < accesses.size(); number++) {
      Access access = accesses.get(number);
      Walk walk =
          new Walk(access.tensor.name(), access.transform.axes(), access.transform.strides());
      groups.computeIfAbsent(walk, key -> new ArrayList<>()).add(number);
    }
    return groups.values().stream().map(List::copyOf).toList();
  }

  /** The row-major element number at index 0. It lies outside the tensor if that point pads. */
  public long flatOffset() {
    long offset = 0;
    for (int axis = 0; axis < tensor.rank(); axis++) {
      offset += (long) transform.offset(axis) * tensor.pitch(axis);
    }
    return offset;
  }

  /** The row-major elements that one step of an index moves by. */
  public long flatStride(int index) {
    int axis = transform.axis(index);
    return axis == Transform.NO_AXIS ? 0 : (long) transform.stride(index) * tensor.pitch(axis);
  }

  /** Whether some point of the index space lies outside the tensor along an axis. */
  public boolean canLeave(int axis, int[] extents) {
    long lowest = transform.corner(extents)[axis];
    return lowest < 0 || lowest + transform.footprint(extents)[axis] > tensor.shape().get(axis);
  }
}
