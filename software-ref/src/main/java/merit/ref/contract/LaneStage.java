package merit.ref.contract;

/**
 * The stages of the lanes, which never stall. Every latency of an instruction follows from them.
 */
public enum LaneStage {
  /** Reads the banks. All stalls happen here or earlier. */
  LAUNCH,
  /** Picks b and c. */
  OPERAND,
  /** Combines them exactly, and asks for a partial sum. */
  COMBINE,
  /** Shifts, meets a, and writes the register. */
  ACCUMULATE,
  /** Saves a partial sum, and hands on a stored value. */
  RETIRE;

  /** A result can be operand b or c this many cycles later. It can be operand a in the next. */
  public static final int RESULT_LATENCY = ACCUMULATE.cyclesAfter(OPERAND) + 1;

  /** A restore this many cycles behind a save would meet it at the partial-sum SRAM. */
  public static final int PSUM_PORT_DISTANCE = RETIRE.cyclesAfter(COMBINE);

  /** A lookup serves this many groups of lanes in turn, so that they can share its tables. */
  public static final int LOOKUP_GROUPS = 4;

  /** The cycles before the first group's table entries reach the multipliers. */
  public static final int LOOKUP_LATENCY = 3;

  /** A rescale multiplies the low half of its operand, and then the high half. */
  public static final int RESCALE_PASSES = 2;

  @SuppressWarnings("EnumOrdinal") // The order above is the pipeline.
  public int cyclesAfter(LaneStage earlier) {
    return ordinal() - earlier.ordinal();
  }
}
