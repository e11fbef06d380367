package merit.synth.area;

/** What a build takes up. */
public enum Quantity {
  GATES("gates", "gates"),
  SRAM_BITS("sramBits", "SRAM bits"),
  /** With those that serve as RAM. */
  LUTS("luts", "LUTs"),
  DSPS("dsps", "DSPs"),
  /** Of 18 kbit. */
  BLOCK_RAMS("blockRams", "block RAMs");

  public static final int BITS_A_KB = 8 * 1024;

  private final String key;
  private final String label;

  Quantity(String key, String label) {
    this.key = key;
    this.label = label;
  }

  /** Its name in JSON and CSV. */
  public String key() {
    return key;
  }

  /** An amount with its unit, as people read it. */
  public String describe(long amount) {
    return this == SRAM_BITS
        ? "%,d KB of SRAM".formatted(kilobytes(amount))
        : "%,d %s".formatted(amount, label);
  }

  /** Rounded up. */
  public static long kilobytes(long bits) {
    return (bits + BITS_A_KB - 1) / BITS_A_KB;
  }

  public String label() {
    return label;
  }
}
