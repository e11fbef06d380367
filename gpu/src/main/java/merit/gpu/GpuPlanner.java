package merit.gpu;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;

/** Ranks the tilings, and looks among the best for a warp shape with no bank conflict. */
final class GpuPlanner {
  private static final int BLOCK_BITS = 8;
  private static final int TILINGS_TRIED = 64;

  /** A hash costs instructions at every read, where padding and re-tiling cost none. */
  private static final double HASH_FACTOR = 1.5;

  private static final double CONFLICT_FACTOR = 4;

  private GpuPlanner() {}

  static GpuPlan tiled(Kernel kernel) {
    int[] limits = limits(kernel, kernel.extents());
    int most = Math.min(BLOCK_BITS, IntStream.of(limits).sum());
    List<TapWindow> windows = TapWindow.all(kernel);
    List<GpuCost> ranked =
        IntStream.iterate(most, bits -> bits >= Math.min(most, ThreadBox.WARP_BITS), b -> b - 1)
            .boxed()
            .flatMap(bits -> ThreadBox.all(limits, bits).stream())
            .flatMap(
                block -> folds(kernel, block).boxed().flatMap(fold -> tilings(kernel, block, fold)))
            .map(tiling -> GpuCost.of(tiling, windows))
            .sorted(Comparator.comparingDouble(GpuCost::cost))
            .limit(TILINGS_TRIED)
            .toList();
    GpuPlan best = withConflicts(ranked.get(0));
    double bestCost = ranked.get(0).cost() * CONFLICT_FACTOR;
    for (GpuCost estimate : ranked) {
      for (ThreadBox warp : warpShapes(estimate)) {
        if (estimate.cost() >= bestCost) {
          return best;
        }
        Optional<GpuPlan> plan = withoutConflicts(estimate, warp);
        double cost =
            estimate.cost() * (plan.filter(GpuPlan::hashes).isPresent() ? HASH_FACTOR : 1);
        if (plan.isPresent() && cost < bestCost) {
          best = plan.get();
          bestCost = cost;
        }
      }
    }
    return best;
  }

  /** One thread to an output, in row-major order, with no shared memory. */
  static GpuPlan naive(Kernel kernel) {
    int[] limits = limits(kernel, kernel.extents());
    ThreadBox block =
        ThreadBox.all(limits, Math.min(BLOCK_BITS, IntStream.of(limits).sum())).get(0);
    GpuTiling tiling = tilings(kernel, block, GpuTiling.NO_FOLD).findFirst().orElseThrow();
    return new GpuPlan(tiling, warpShapes(tiling).get(0), Map.of());
  }

  /** No fold, and for a large block each index that has room for one. */
  private static IntStream folds(Kernel kernel, ThreadBox block) {
    int[] limits = limits(kernel, kernel.extents());
    boolean large = block.bits().stream().mapToInt(Integer::intValue).sum() >= BLOCK_BITS - 1;
    return IntStream.concat(
        IntStream.of(GpuTiling.NO_FOLD),
        IntStream.range(0, limits.length)
            .filter(j -> large && block.bits().get(j) + GpuTiling.FOLD_BITS <= limits[j])
            .filter(j -> kernel.product().loops() > 0 && !spreadsStores(kernel, j)));
  }

  /** Whether a fold would keep neighbouring threads from storing neighbouring elements. */
  private static boolean spreadsStores(Kernel kernel, int index) {
    return kernel.stores().stream().anyMatch(store -> Math.abs(store.flatStride(index)) == 1);
  }

  /**
   * The accumulation tiles for one block, from the whole product down. Only one loop is ever cut,
   * with those outside it taken singly, so the statements keep their order.
   */
  private static Stream<GpuTiling> tilings(Kernel kernel, ThreadBox block, int foldedIndex) {
    int[] tile = kernel.extents();
    System.arraycopy(block.tile(tile.length), 0, tile, 0, kernel.parallelCount());
    if (foldedIndex != GpuTiling.NO_FOLD) {
      tile[foldedIndex] <<= GpuTiling.FOLD_BITS;
    }
    List<GpuTiling> tilings = new ArrayList<>(List.of(new GpuTiling(kernel, tile, foldedIndex)));
    for (int index = kernel.parallelCount(); index < tile.length; index++) {
      while (tile[index] > 1) {
        tile[index] = smallerTile(kernel.extent(index), tile[index]);
        tilings.add(new GpuTiling(kernel, tile, foldedIndex));
      }
    }
    return tilings.stream();
  }

  /** About half as long, and a divisor of the extent if there is one near. */
  private static int smallerTile(int extent, int tile) {
    int half = (tile + 1) / 2;
    return IntStream.iterate(half, size -> size > half / 2, size -> size - 1)
        .filter(size -> extent % size == 0)
        .findFirst()
        .orElse(half);
  }

  /** Those that touch the fewest lines of global memory come first. */
  private static List<ThreadBox> warpShapes(GpuCost estimate) {
    Kernel kernel = estimate.tiling().kernel;
    List<Access> global = new ArrayList<>(kernel.stores());
    IntStream.range(0, kernel.reads().size())
        .filter(
            read -> estimate.staged().stream().noneMatch(window -> window.reads().contains(read)))
        .forEach(read -> global.add(kernel.reads().get(read)));
    int indices = kernel.indices().size();
    return warpShapes(estimate.tiling()).stream()
        .sorted(
            Comparator.comparingDouble(
                warp ->
                    global.stream().mapToDouble(a -> GpuCost.lines(a, warp.tile(indices))).sum()))
        .toList();
  }

  private static List<ThreadBox> warpShapes(GpuTiling tiling) {
    int[] limits = limits(tiling.kernel, tiling.threadTile());
    return ThreadBox.all(limits, Math.min(ThreadBox.WARP_BITS, IntStream.of(limits).sum()));
  }

  private static Optional<GpuPlan> withoutConflicts(GpuCost estimate, ThreadBox warp) {
    Map<TapWindow, SharedLayout> layouts = new LinkedHashMap<>();
    for (TapWindow window : estimate.staged()) {
      Optional<SharedLayout> layout =
          new LayoutSearch(window, estimate.tiling(), warp).conflictFree();
      if (layout.isEmpty()) {
        return Optional.empty();
      }
      layouts.put(window, layout.get());
    }
    return Optional.of(new GpuPlan(estimate.tiling(), warp, layouts))
        .filter(plan -> plan.sharedWords() <= GpuPlan.SHARED_WORDS);
  }

  /** Conflicts cost time only, so a kernel with no clear layout still runs. */
  private static GpuPlan withConflicts(GpuCost estimate) {
    GpuTiling tiling = estimate.tiling();
    Map<TapWindow, SharedLayout> layouts = new LinkedHashMap<>();
    for (TapWindow window : estimate.staged()) {
      layouts.put(window, SharedLayout.dense(window, tiling));
    }
    return new GpuPlan(tiling, warpShapes(estimate).get(0), layouts);
  }

  /** The thread-number bits that each parallel index has room for. */
  private static int[] limits(Kernel kernel, int[] lengths) {
    return IntStream.of(lengths)
        .limit(kernel.parallelCount())
        .map(length -> Integer.numberOfTrailingZeros(Integer.highestOneBit(length)))
        .toArray();
  }
}
