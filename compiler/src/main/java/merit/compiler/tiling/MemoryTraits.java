package merit.compiler.tiling;

/**
 * What the cost model knows of the memory. Times are in core cycles, sizes in 16-bit words.
 *
 * @param burstWords the least that one access moves
 * @param rowWords the words of one open row across all channels; 0 if rows cost nothing
 */
public record MemoryTraits(double wordsPerCycle, int latency, int burstWords, int rowWords) {
  /** The paper's DRAM. */
  public static final MemoryTraits PAPER = ddr3(8, 2);

  /** DDR3-1600 against a 400 MHz core. Refresh takes 2.5 % of the peak. */
  public static MemoryTraits ddr3(int channelBits, int channels) {
    return new MemoryTraits(
        0.975 * channelBits * channels / 4, 25, channelBits / 2, 64 * channelBits * channels);
  }

  /** A memory that only the bus limits. */
  public static MemoryTraits ideal(int latency) {
    return new MemoryTraits(Double.POSITIVE_INFINITY, latency, 1, 0);
  }
}
