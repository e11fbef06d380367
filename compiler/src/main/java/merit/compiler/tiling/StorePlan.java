package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Access;
import merit.ref.tensor.ElementType;

/**
 * How a warp's results lie in an output. The unit is a byte for an 8-bit tensor, and otherwise a
 * half word; a 32-bit element is two, and its warp leaves in two halves.
 *
 * @param laneStrides the units that each bit of a unit's number in the warp adds
 * @param runBits how many of the lowest of those bits make one contiguous run
 * @param upperOffset the units from the lower half of a 32-bit warp to the upper
 */
public record StorePlan(Access access, List<Long> laneStrides, int runBits, long upperOffset) {
  static StorePlan of(Access access, Tiling tiling, BuildConfig build) {
    int units = unitsPerElement(access);
    List<Long> strides = new ArrayList<>(units > 1 ? List.of(1L) : List.of());
    tiling
        .laneBits()
        .forEach(bit -> strides.add((units * access.flatStride(bit.index())) << bit.bit()));
    long upperOffset = strides.size() > build.laneBits() ? strides.remove(build.laneBits()) : 0;
    int runBits = 0;
    while (runBits < strides.size() && strides.get(runBits) == 1L << runBits) {
      runBits++;
    }
    return new StorePlan(access, strides, runBits, upperOffset);
  }

  public int unitBytes() {
    return Math.min(Short.BYTES, access.tensor().type().bytes());
  }

  /** The instructions that store one warp. */
  public int halves() {
    return unitsPerElement(access);
  }

  /** Units from the tensor's start to the element at index 0. */
  public long offset() {
    return halves() * access.flatOffset();
  }

  /** Units per value of an index. */
  public long stride(int index) {
    return halves() * access.flatStride(index);
  }

  public int runUnits() {
    return 1 << runBits;
  }

  public int runs() {
    return 1 << (laneStrides.size() - runBits);
  }

  private static int unitsPerElement(Access access) {
    return access.tensor().type() == ElementType.INT32 ? 2 : 1;
  }
}
