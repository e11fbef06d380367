package merit.ref.contract;

/** What an instruction computes from its operands a, b and c and its shift s. */
public enum Opcode {
  ADD("Addition", "a + ((b + c) >> s)"),
  SUB("Subtraction", "a + ((b - c) >> s)"),
  NORM("1-norm", "a + (abs(b - c) >> s)"),
  MAC("MAC", "a + ((b * c) >> s)"),
  MSUB("MAC", "a - ((b * c) >> s)"),
  MAX("Logical", "max(a, (b + c) >> s)"),
  MIN("Logical", "min(a, (b + c) >> s)"),
  AND("Logical", "a & ((b + c) >> s)"),
  OR("Logical", "a | ((b + c) >> s)"),
  XOR("Logical", "a ^ ((b + c) >> s)"),
  COMPARE(
      "Logical", "1 if a stands to b + c in a relation of s (1 less, 2 equal, 4 greater), else 0"),
  SELECT("Logical", "a ? b : c; s is 0"),
  SHL("Logical", "a + (b << (W - s)); c is zero"),
  LOOKUP0("Lookup", "lookup(table 0, b, s)"),
  LOOKUP1("Lookup", "lookup(table 1, b, s)");

  public static final int LESS = 1;
  public static final int EQUAL = 2;
  public static final int GREATER = 4;

  private final String kind;
  private final String result;

  Opcode(String kind, String result) {
    this.kind = kind;
    this.result = result;
  }

  /** The row of the paper's instruction table. Its seventh, indexing, is an index operand here. */
  public String kind() {
    return kind;
  }

  @SuppressWarnings("EnumOrdinal") // The order above is the encoding.
  public int code() {
    return ordinal();
  }

  public String result() {
    return result;
  }

  public boolean isLookup() {
    return this == LOOKUP0 || this == LOOKUP1;
  }
}
