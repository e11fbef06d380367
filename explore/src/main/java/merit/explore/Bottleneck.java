package merit.explore;

import merit.compiler.CompiledKernel;

/** What sets a kernel's pace, by the cost model. */
public enum Bottleneck {
  MACS("MACs", "The multipliers are busy: more lanes, terms or TAUs would help."),
  INSTRUCTIONS(
      "instructions",
      "The lanes are busy, but not with full products: with other instructions, with sums that"
          + " have no dense form, or with shapes that do not fill them."),
  DRAM("DRAM", "The memory is busy: more SRAM or a wider DRAM would help."),
  TRANSFERS(
      "transfers",
      "Neither is busy: the time goes to the bus, to small buffers, or to starting short kernels.");

  private static final double BUSY = 0.8;

  /** Lanes that do this share of the MACs that they could are doing little else. */
  private static final double FULL = 0.65;

  private final String label;
  private final String meaning;

  Bottleneck(String label, String meaning) {
    this.label = label;
    this.meaning = meaning;
  }

  static Bottleneck of(CompiledKernel kernel) {
    double computing = kernel.computeCycles();
    if (Math.max(computing, kernel.memoryCycles()) < BUSY * kernel.predictedCycles()) {
      return TRANSFERS;
    } else if (kernel.memoryCycles() > computing) {
      return DRAM;
    }
    double full = (double) kernel.kernel().operations() / kernel.descriptor().build().macs();
    return full >= FULL * computing ? MACS : INSTRUCTIONS;
  }

  public String label() {
    return label;
  }

  public String meaning() {
    return meaning;
  }
}
