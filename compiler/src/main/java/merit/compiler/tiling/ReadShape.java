package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Padding;
import merit.ref.kernel.Transform;

/**
 * What the search needs of a group of taps and what no tiling changes, worked out once. The taps
 * are the points of further indices, one for each axis along which they differ, and those indices
 * are whole in every tile.
 */
final class ReadShape {
  /** Taps this far apart along an axis are still neighbours. */
  private static final int NEAR = 2;

  private final int kernelIndices;
  private final int taps;
  private final Access access;
  private final int[] extents;
  private final long[] flatStrides;
  private final List<Integer> paddedAxes;
  private final List<Integer> freeIndices;

  ReadShape(Kernel kernel, List<Integer> taps) {
    Access any = kernel.reads().get(taps.get(0));
    kernelIndices = kernel.indices().size();
    this.taps = taps.size();
    int rank = any.tensor().rank();
    List<Integer> axes = new ArrayList<>(any.transform().axes());
    List<Integer> strides = new ArrayList<>(any.transform().strides());
    List<Integer> lowest = new ArrayList<>();
    IntStream.Builder allExtents = IntStream.builder();
    Arrays.stream(kernel.extents()).forEach(allExtents);
    for (int axis = 0; axis < rank; axis++) {
      int along = axis;
      int[] offsets =
          taps.stream()
              .mapToInt(tap -> kernel.reads().get(tap).transform().offset(along))
              .sorted()
              .toArray();
      int spacing =
          Arrays.stream(offsets).map(offset -> offset - offsets[0]).reduce(0, ReadShape::gcd);
      lowest.add(offsets[0]);
      if (spacing > 0) {
        axes.add(axis);
        strides.add(spacing);
        allExtents.add((offsets[offsets.length - 1] - offsets[0]) / spacing + 1);
      }
    }
    access = new Access(any.tensor(), new Transform(axes, strides, lowest));
    extents = allExtents.build().toArray();
    flatStrides = new long[extents.length];
    Arrays.setAll(flatStrides, index -> extents[index] == 1 ? 0 : access.flatStride(index));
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

  /** The transform has the taps' indices after the kernel's. */
  Access access() {
    return access;
  }

  int elementBytes() {
    return access.tensor().type().bytes();
  }

  /** At most as many as the points have, and as their box in the tensor. */
  double elements() {
    long[] box = access.transform().footprint(extents);
    double elements = 1;
    for (int axis = 0; axis < box.length; axis++) {
      double points = 1;
      for (int index = 0; index < extents.length; index++) {
        points *= access.transform().axis(index) == axis ? extents[index] : 1;
      }
      elements *= Math.min(points, (double) Math.min(box[axis], access.tensor().shape().get(axis)));
    }
    return elements;
  }

  int indices() {
    return extents.length;
  }

  int extent(int index) {
    return extents[index];
  }

  int tile(Tiling tiling, int index) {
    return index < tiling.indices() ? tiling.tile(index) : extents[index];
  }

  /** The value of one of the taps' indices at a tap. */
  int valueAt(Access tap, int index) {
    int axis = access.transform().axis(index);
    return (tap.transform().offset(axis) - access.transform().offset(axis))
        / access.transform().stride(index);
  }

  long flatStride(int index) {
    return flatStrides[index];
  }

  boolean dependsOn(int index) {
    return flatStrides[index] != 0;
  }

  /**
   * Whether the last padded axis can be fetched as one with those inside it, such as a pixel's
   * channels. They must be whole in a tile and mostly read, and an edge would repeat the wrong
   * part.
   */
  boolean canJoinPaddedAxis(Tiling tiling) {
    if (paddedAxes.isEmpty() || !(access.tensor().padding() instanceof Padding.Constant)) {
      return false;
    }
    int axis = paddedAxes.get(0);
    long pitch = access.tensor().pitch(axis);
    double inside = 1;
    double reach = Math.abs(access.transform().offset(axis));
    for (int index = 0; index < extents.length; index++) {
      if (access.transform().axis(index) > axis) {
        inside *= tile(tiling, index) < extents[index] ? 0 : extents[index];
      } else if (access.transform().axis(index) == axis) {
        // A tile can reach past the extent, by its lanes and by a grid of TAUs.
        reach +=
            Math.abs((double) access.transform().stride(index))
                * 2
                * extents[index]
                * BuildConfig.MAX_TAUS;
      }
    }
    return pitch > 1 && 2 * inside > (double) pitch && reach * (double) pitch < Limits.SUBSCRIPT;
  }

  /** The elements that the constants of the axes inside one add. */
  long offsetInside(int axis) {
    return IntStream.range(axis + 1, access.tensor().rank())
        .mapToLong(inner -> (long) access.transform().offset(inner) * access.tensor().pitch(inner))
        .sum();
  }

  /** Whether a footprint that holds all taps may be mostly gaps. */
  boolean isSparse() {
    double box = 1;
    for (int index = kernelIndices; index < extents.length; index++) {
      box *= extents[index];
    }
    return box > 2 * taps
        || IntStream.range(kernelIndices, extents.length)
            .anyMatch(j -> Math.abs(access.transform().stride(j)) > NEAR);
  }

  /** The axes that some point leaves, from the last. */
  List<Integer> paddedAxes() {
    return paddedAxes;
  }

  /** The indices of all other axes, from the one that moves least in DRAM. */
  List<Integer> freeIndices() {
    return freeIndices;
  }

  private static int gcd(int a, int b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
