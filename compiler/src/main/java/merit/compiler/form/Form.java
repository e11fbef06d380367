package merit.compiler.form;

import java.util.List;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * One way to put a kernel on the hardware, before any tile is chosen. All forms of a kernel give
 * the same results.
 *
 * @param kernel the kernel, perhaps optimized, and with its indices unrolled, reordered or merged
 * @param groups the reads that share a channel and a footprint
 * @param dense the sum that runs on the dense lanes, if any
 */
public record Form(
    Kernel kernel, List<List<Integer>> groups, StoreTaps stores, @Nullable DenseSum dense) {
  public int groupOf(int read) {
    int group = 0;
    while (!groups.get(group).contains(read)) {
      group++;
    }
    return group;
  }

  /** The values of an index that one point covers, as a power of two. */
  public int termBits(BuildConfig build, int index) {
    boolean isInnermost = index == kernel.indices().size() - 1;
    return dense != null && isInnermost ? Integer.numberOfTrailingZeros(build.terms()) : 0;
  }

  /** The points along an index. */
  public int points(BuildConfig build, int index) {
    return ((kernel.extent(index) - 1) >> termBits(build, index)) + 1;
  }

  /** The points of all lanes together. */
  public long points(BuildConfig build) {
    return IntStream.range(0, kernel.indices().size())
        .mapToLong(index -> points(build, index))
        .reduce(1, Math::multiplyExact);
  }
}
