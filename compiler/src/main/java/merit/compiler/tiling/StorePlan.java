package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import merit.ref.kernel.Access;

/**
 * How a warp's lanes lie in an output.
 *
 * @param laneStrides the words that each lane bit adds
 * @param runBits how many of the lowest lane bits make one contiguous run
 */
public record StorePlan(Access access, List<Long> laneStrides, int runBits) {
  static StorePlan of(Access access, Tiling tiling) {
    List<Long> strides = new ArrayList<>();
    for (int index : tiling.laneOrder) {
      for (int bit = 0; bit < tiling.laneBits(index); bit++) {
        strides.add(access.flatStride(index) << bit);
      }
    }
    int runBits = 0;
    while (runBits < strides.size() && strides.get(runBits) == 1L << runBits) {
      runBits++;
    }
    return new StorePlan(access, strides, runBits);
  }

  public int runWords() {
    return 1 << runBits;
  }

  public int runs() {
    return 1 << (laneStrides.size() - runBits);
  }
}
