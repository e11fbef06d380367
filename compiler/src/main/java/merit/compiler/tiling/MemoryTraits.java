package merit.compiler.tiling;

import java.util.Set;
import merit.ref.kernel.TensorDecl;

/**
 * What the cost model knows of the memory. Times are in core cycles, sizes in 16-bit words.
 *
 * @param burstWords the least that one access moves
 * @param rowWords the words of one open row across all channels; 0 if rows cost nothing
 * @param outstanding the bursts that it accepts in each direction
 * @param onChip the tensors that lie in the shared SRAM instead
 * @param isAligned whether all tensors are sure to start on a bus line
 */
public record MemoryTraits(
    double wordsPerCycle,
    int latency,
    int burstWords,
    int rowWords,
    int outstanding,
    Set<String> onChip,
    boolean isAligned) {
  private static final int OUTSTANDING = 64;

  /** The paper's DRAM. */
  public static final MemoryTraits PAPER = ddr3(8, 2);

  private static final MemoryTraits SHARED_SRAM = ideal(3);

  public MemoryTraits {
    onChip = Set.copyOf(onChip);
  }

  /** DDR3-1600 against a 400 MHz core. Refresh takes 2.5 % of the peak. */
  public static MemoryTraits ddr3(int channelBits, int channels) {
    return new MemoryTraits(
        0.975 * channelBits * channels / 4,
        25,
        channelBits / 2,
        64 * channelBits * channels,
        OUTSTANDING,
        Set.of(),
        false);
  }

  /** A memory that only the bus limits. */
  public static MemoryTraits ideal(int latency) {
    return new MemoryTraits(Double.POSITIVE_INFINITY, latency, 1, 0, OUTSTANDING, Set.of(), false);
  }

  /** The same memory behind an interconnect that adds cycles and accepts that many bursts. */
  public MemoryTraits behind(int extraLatency, int bursts) {
    return new MemoryTraits(
        wordsPerCycle, latency + extraLatency, burstWords, rowWords, bursts, onChip, isAligned);
  }

  /** For a kernel of a plan, which also aligns every tensor. */
  public MemoryTraits withOnChip(Set<String> tensors) {
    return new MemoryTraits(
        wordsPerCycle, latency, burstWords, rowWords, outstanding, tensors, true);
  }

  /** The memory that holds a tensor. */
  MemoryTraits of(TensorDecl tensor) {
    return onChip.contains(tensor.name()) ? SHARED_SRAM : this;
  }
}
