package merit.compiler.tiling;

/** The time that a memory takes for accesses: their data, its rows, and its limit on bursts. */
record DramModel(MemoryTraits memory) {
  /** Opening rows in different banks, and in one bank. */
  private static final double ROW_CYCLES = 3.2;

  static final double SAME_BANK_CYCLES = 20;
  static final double SAME_BANK_WRITE_CYCLES = 24;
  private static final int DRAM_BANKS = 8;

  /** Between so few banks, the controller closes rows that still have requests waiting. */
  private static final int FEW_BANKS = 2;

  private static final double CLOSED_EARLY_CYCLES = 7;

  /** The memory accepts only so many bursts in the time that one takes. */
  double cyclesOfBursts(double bursts, double lines) {
    return (bursts * memory.latency() + lines) / memory.outstanding();
  }

  /**
   * The aligned units that a span covers on average, if it starts every {@code alignment} words.
   */
  static double units(double words, long start, long alignment, int unit) {
    double covered = (double) Math.floorMod(start, alignment) + words;
    double whole =
        words == Math.rint(words)
            ? Math.ceil(covered / (double) alignment) * (double) alignment
            : covered + (double) (alignment - 1) / 2;
    return (whole + unit - (double) alignment) / unit;
  }

  /** {@code groups} stretches of {@code reach} bytes, {@code stride} apart, open DRAM rows. */
  double cycles(double bytes, double groups, double reach, long stride, double sameBank) {
    double data = bytes / Short.BYTES / memory.wordsPerCycle();
    if (memory.rowWords() == 0) {
      return data;
    }
    double rows = groups * (1 + reach / rowBytes());
    data += banks(stride) <= FEW_BANKS ? groups * CLOSED_EARLY_CYCLES : 0;
    return CostModel.overlap(data, rows * Math.max(ROW_CYCLES, sameBank / banks(stride)));
  }

  /** The DRAM banks that accesses this many bytes apart go round. */
  private double banks(long stride) {
    if (stride == 0 || memory.rowWords() == 0 || stride % rowBytes() != 0) {
      return DRAM_BANKS;
    }
    return (double) DRAM_BANKS / (double) Long.lowestOneBit(stride / rowBytes() | DRAM_BANKS);
  }

  int rowBytes() {
    return Short.BYTES * memory.rowWords();
  }
}
