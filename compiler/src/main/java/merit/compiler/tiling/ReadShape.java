package merit.compiler.tiling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;

/** What the search needs of a read and what no tiling changes, worked out once. */
final class ReadShape {
  private final Access access;
  private final long[] flatStrides;
  private final List<Integer> paddedAxes;
  private final List<Integer> freeIndices;

  ReadShape(Access access, int[] extents) {
    this.access = access;
    flatStrides = new long[extents.length];
    Arrays.setAll(flatStrides, index -> extents[index] == 1 ? 0 : access.flatStride(index));
    int rank = access.tensor().rank();
    paddedAxes =
        IntStream.range(0, rank)
            .map(n -> rank - 1 - n)
            .filter(axis -> access.canLeave(axis, extents))
            .boxed()
            .toList();
    freeIndices =
        IntStream.range(0, extents.length)
            .filter(
                index -> dependsOn(index) && !paddedAxes.contains(access.transform().axis(index)))
            .boxed()
            .sorted(Comparator.comparingLong(index -> Math.abs(flatStrides[index])))
            .toList();
  }

  Access access() {
    return access;
  }

  long flatStride(int index) {
    return flatStrides[index];
  }

  boolean dependsOn(int index) {
    return flatStrides[index] != 0;
  }

  /** The axes that some point leaves, from the last. */
  List<Integer> paddedAxes() {
    return paddedAxes;
  }

  /** The indices of all other axes, from the one that moves least in DRAM. */
  List<Integer> freeIndices() {
    return freeIndices;
  }
}
