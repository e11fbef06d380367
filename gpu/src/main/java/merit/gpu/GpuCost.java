package merit.gpu;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;

/**
 * A rough price of a tiling, in warp instructions, that serves only to rank tilings.
 *
 * @param staged the reads that are cheaper through shared memory, and fit there
 */
record GpuCost(GpuTiling tiling, List<Integer> staged, double cost) {
  private static final int LINE_ELEMENTS = 16;
  private static final double LINE_COST = 4;
  private static final double STAGING_COST = 8;
  private static final double BARRIER_COST = 40;

  static GpuCost of(GpuTiling tiling) {
    Kernel kernel = tiling.kernel;
    List<Access> reads = kernel.reads();
    double[] direct = reads.stream().mapToDouble(read -> direct(tiling, read)).toArray();
    double[] shared = reads.stream().mapToDouble(read -> shared(tiling, read)).toArray();
    double cost = warps(tiling) * tiling.fold() * visits(tiling, kernel.indices().size() - 1);
    for (Access store : kernel.stores()) {
      cost += direct(tiling, store);
    }
    List<Integer> staged = new ArrayList<>();
    double free = GpuPlan.SHARED_WORDS;
    for (int read : byFallingGain(direct, shared)) {
      double words = words(tiling, reads.get(read)) + SharedLayout.BANKS;
      if (shared[read] < direct[read] && words <= free) {
        staged.add(read);
        free -= words;
      }
      cost += staged.contains(read) ? shared[read] : direct[read];
    }
    return new GpuCost(tiling, staged, cost * (double) tiling.blocks());
  }

  /** The memory lines that a box of threads touches in one access. */
  static double lines(Access access, int[] threads) {
    int count = IntStream.of(threads).reduce(1, (a, b) -> a * b);
    return Math.min(count, lines(access.transform().footprint(threads)));
  }

  private static double lines(long[] footprint) {
    long row = footprint[footprint.length - 1];
    return volume(footprint) / (double) row * Math.ceil((double) row / LINE_ELEMENTS);
  }

  private static List<Integer> byFallingGain(double[] direct, double[] shared) {
    return IntStream.range(0, direct.length)
        .boxed()
        .sorted(Comparator.comparingDouble(read -> shared[read] - direct[read]))
        .toList();
  }

  private static double direct(GpuTiling tiling, Access access) {
    double lines = Math.max(warps(tiling), lines(access, tiling.threadTile()));
    return accesses(tiling, access) * lines * LINE_COST;
  }

  private static double shared(GpuTiling tiling, Access read) {
    double loads = 1;
    for (int index = tiling.kernel.parallelCount(); index <= tiling.reloadIndex(read); index++) {
      loads *= tiling.count(index);
    }
    double load =
        lines(read.transform().footprint(tiling.sizes())) * LINE_COST
            + words(tiling, read) / SharedLayout.BANKS * STAGING_COST
            + warps(tiling) * BARRIER_COST;
    return loads * load + accesses(tiling, read) * warps(tiling);
  }

  /** How often a thread makes an access, if it is hoisted out of the loops that it ignores. */
  private static double accesses(GpuTiling tiling, Access access) {
    int innermost = tiling.kernel.indices().size() - 1;
    while (innermost >= 0 && access.transform().stride(innermost) == 0) {
      innermost--;
    }
    return tiling.fold(access) * visits(tiling, innermost);
  }

  private static double visits(GpuTiling tiling, int innermost) {
    double visits = 1;
    for (int index = tiling.kernel.parallelCount(); index <= innermost; index++) {
      visits *= tiling.kernel.extent(index);
    }
    return visits;
  }

  private static double warps(GpuTiling tiling) {
    return Math.max(1, tiling.threads() >> ThreadBox.WARP_BITS);
  }

  private static double words(GpuTiling tiling, Access read) {
    return volume(read.transform().footprint(tiling.sizes()));
  }

  private static double volume(long[] shape) {
    double volume = 1;
    for (long length : shape) {
      volume *= (double) length;
    }
    return volume;
  }
}
