package merit.ref.contract;

/**
 * The one table of instructions. Each combines b and c, shifts that right by s, and lets it meet a.
 * The lanes' decoder and the compiler's timing are both derived from it.
 */
public enum Opcode {
  ADD(Combine.SUM, Meet.ADD, "a + ((b + c) >> s)"),
  SUB(Combine.DIFFERENCE, Meet.ADD, "a + ((b - c) >> s)"),
  NORM(Combine.DISTANCE, Meet.ADD, "a + (abs(b - c) >> s)"),
  MAC(Combine.PRODUCT, Meet.ADD, "a + ((b * c) >> s)"),
  MSUB(Combine.PRODUCT, Meet.SUBTRACT, "a - ((b * c) >> s)"),
  MAX(Combine.SUM, Meet.MAX, "max(a, (b + c) >> s)"),
  MIN(Combine.SUM, Meet.MIN, "min(a, (b + c) >> s)"),
  AND(Combine.SUM, Meet.AND, "a & ((b + c) >> s)"),
  OR(Combine.SUM, Meet.OR, "a | ((b + c) >> s)"),
  XOR(Combine.SUM, Meet.XOR, "a ^ ((b + c) >> s)"),
  COMPARE(
      Combine.SUM,
      Meet.COMPARE,
      "1 if a stands to b + c in a relation of s (1 less, 2 equal, 4 greater), else 0"),
  SELECT(Combine.PAIR, Meet.SELECT, "a ? b : c; s is 0"),
  SHL(Combine.PAIR, Meet.ADD, "a + (b << (W - s)); c is zero"),
  LOOKUP0(Combine.INTERPOLATION, Meet.ADD, "lookup(table 0, b, s)"),
  LOOKUP1(Combine.INTERPOLATION, Meet.ADD, "lookup(table 1, b, s)"),
  RESCALE(Combine.LONG_PRODUCT, Meet.ADD, "a + rescale(b, c, s)"),
  DOT(Combine.DOT_PRODUCT, Meet.ADD, "a + the sum of several 8-bit products; b and c are reads");

  /** What becomes of b and c. */
  public enum Combine {
    SUM,
    DIFFERENCE,
    DISTANCE,
    PRODUCT,
    /** The two side by side, b above c. */
    PAIR,
    INTERPOLATION,
    LONG_PRODUCT,
    DOT_PRODUCT
  }

  /** How that value meets a. */
  public enum Meet {
    ADD,
    SUBTRACT,
    MAX,
    MIN,
    AND,
    OR,
    XOR,
    COMPARE,
    SELECT
  }

  public static final int LESS = 1;
  public static final int EQUAL = 2;
  public static final int GREATER = 4;

  private final Combine combine;
  private final Meet meet;
  private final String result;

  Opcode(Combine combine, Meet meet, String result) {
    this.combine = combine;
    this.meet = meet;
    this.result = result;
  }

  @SuppressWarnings("EnumOrdinal") // The order above is the encoding.
  public int code() {
    return ordinal();
  }

  /** The relations that hold with the two sides swapped. */
  public static int mirrored(int relations) {
    return (relations & EQUAL)
        | ((relations & LESS) != 0 ? GREATER : 0)
        | ((relations & GREATER) != 0 ? LESS : 0);
  }

  public Combine combine() {
    return combine;
  }

  public Meet meet() {
    return meet;
  }

  public String result() {
    return result;
  }

  /** The cycles in which it issues, one phase each. */
  public int cycles() {
    return switch (combine) {
      case INTERPOLATION -> LaneStage.LOOKUP_LATENCY + LaneStage.LOOKUP_GROUPS;
      case LONG_PRODUCT -> LaneStage.RESCALE_PASSES;
      default -> 1;
    };
  }

  /** How many of its first phases read b and c. */
  public int readingPhases() {
    return isLookup() ? LaneStage.LOOKUP_GROUPS : 1;
  }

  public boolean isLookup() {
    return combine == Combine.INTERPOLATION;
  }
}
