package merit.gpu;

import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;

/**
 * The tile of the index space that one block holds in shared memory at a time. Each thread computes
 * one of its parallel points or, if an index is folded, several neighbours along it, which then
 * share their other reads in registers.
 *
 * <p>No tile is longer than its index. The last tile along a ragged index is moved back to overlap
 * the one before, so every thread is always at a real point and needs no bounds check of its own.
 */
final class GpuTiling {
  static final int NO_FOLD = -1;
  static final int FOLD_BITS = 2;

  final Kernel kernel;
  final int foldedIndex;
  private final int[] tile;

  GpuTiling(Kernel kernel, int[] tile, int foldedIndex) {
    this.foldedIndex = foldedIndex;
    this.kernel = kernel;
    this.tile = tile.clone();
  }

  int size(int index) {
    return tile[index];
  }

  int[] sizes() {
    return tile.clone();
  }

  /** The points of each thread. */
  int fold() {
    return foldedIndex == NO_FOLD ? 1 : 1 << FOLD_BITS;
  }

  /** How often a thread makes an access for all its points together. */
  int fold(Access access) {
    return foldedIndex == NO_FOLD || access.transform().stride(foldedIndex) == 0 ? 1 : fold();
  }

  /** The points of each thread along an index. */
  int fold(int index) {
    return index == foldedIndex ? fold() : 1;
  }

  /** The block's threads along an index. */
  int threads(int index) {
    return index >= kernel.parallelCount() ? 1 : tile[index] / fold(index);
  }

  int[] threadTile() {
    return IntStream.range(0, tile.length).map(this::threads).toArray();
  }

  /** The tiles along an index. */
  int count(int index) {
    return (kernel.extent(index) + tile[index] - 1) / tile[index];
  }

  boolean isRagged(int index) {
    return kernel.extent(index) % tile[index] != 0;
  }

  int threads() {
    return IntStream.of(threadTile()).reduce(1, (a, b) -> a * b);
  }

  long blocks() {
    return IntStream.range(0, kernel.parallelCount())
        .mapToLong(this::count)
        .reduce(1, (a, b) -> a * b);
  }

  /**
   * The innermost loop index whose next tile changes a read's footprint, or -1 if one footprint
   * serves the whole block.
   */
  int reloadIndex(Access read) {
    for (int index = tile.length - 1; index >= kernel.parallelCount(); index--) {
      if (count(index) > 1 && read.transform().stride(index) != 0) {
        return index;
      }
    }
    return -1;
  }
}
