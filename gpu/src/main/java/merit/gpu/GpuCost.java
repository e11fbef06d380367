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
 * @param staged the windows that are cheaper through shared memory, and fit there
 */
record GpuCost(GpuTiling tiling, List<TapWindow> staged, double cost) {
  private static final int LINE_BYTES = 32;
  private static final double LINE_COST = 4;
  private static final double STAGING_COST = 8;
  private static final double BARRIER_COST = 40;

  static GpuCost of(GpuTiling tiling, List<TapWindow> windows) {
    Kernel kernel = tiling.kernel;
    double[] direct =
        windows.stream().mapToDouble(w -> w.reads().size() * direct(tiling, w.lowest())).toArray();
    double[] shared = windows.stream().mapToDouble(w -> shared(tiling, w)).toArray();
    double cost = warps(tiling) * tiling.fold() * visits(tiling, kernel.indices().size() - 1);
    for (Access store : kernel.stores()) {
      cost += direct(tiling, store);
    }
    List<TapWindow> staged = new ArrayList<>();
    double free = GpuPlan.SHARED_WORDS;
    for (int number : byFallingGain(direct, shared)) {
      double words = words(tiling, windows.get(number)) + SharedLayout.BANKS;
      boolean stages = shared[number] < direct[number] && words <= free;
      if (stages) {
        staged.add(windows.get(number));
        free -= words;
      }
      cost += stages ? shared[number] : direct[number];
    }
    staged.sort(Comparator.comparingInt(TapWindow::number));
    return new GpuCost(tiling, staged, cost * (double) tiling.blocks());
  }

  /** The memory lines that a box of threads touches in one access. */
  static double lines(Access access, int[] threads) {
    int count = IntStream.of(threads).reduce(1, (a, b) -> a * b);
    return Math.min(count, lines(access, access.transform().footprint(threads)));
  }

  private static double lines(Access access, long[] footprint) {
    long row = footprint[footprint.length - 1];
    return volume(footprint)
        / (double) row
        * Math.ceil((double) row * access.tensor().type().bytes() / LINE_BYTES);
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

  private static double shared(GpuTiling tiling, TapWindow window) {
    Access read = window.lowest();
    double loads = 1;
    for (int index = tiling.kernel.parallelCount(); index <= tiling.reloadIndex(read); index++) {
      loads *= tiling.count(index);
    }
    double load =
        lines(read, window.footprint(tiling.sizes())) * LINE_COST
            + words(tiling, window) / SharedLayout.BANKS * STAGING_COST
            + warps(tiling) * BARRIER_COST;
    return loads * load + window.reads().size() * accesses(tiling, read) * warps(tiling);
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

  private static double words(GpuTiling tiling, TapWindow window) {
    return volume(window.footprint(tiling.sizes()));
  }

  private static double volume(long[] shape) {
    double volume = 1;
    for (long length : shape) {
      volume *= (double) length;
    }
    return volume;
  }
}
