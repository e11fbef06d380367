package merit.gpu;

import java.util.Map;
import java.util.stream.IntStream;
import merit.ref.kernel.Kernel;

/**
 * How a kernel runs on a GPU.
 *
 * @param layouts the windows in shared memory; other reads go straight to global memory
 */
record GpuPlan(GpuTiling tiling, ThreadBox warp, Map<TapWindow, SharedLayout> layouts) {
  /** Just under the 32 KB that OpenCL promises. */
  static final int SHARED_WORDS = 7680;

  Kernel kernel() {
    return tiling.kernel;
  }

  /** The warps of a block, as a box. It takes the thread-number bits above the warp's own. */
  ThreadBox warps() {
    return new ThreadBox(
        IntStream.range(0, kernel().parallelCount())
            .mapToObj(j -> Integer.numberOfTrailingZeros(tiling.threads(j)) - warp.bits().get(j))
            .toList());
  }

  boolean hashes() {
    return layouts.values().stream().anyMatch(layout -> layout.hashBits() > 0);
  }

  int sharedWords() {
    return layouts.values().stream().mapToInt(SharedLayout::words).sum();
  }
}
