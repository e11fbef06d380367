package merit.ref.kernel;

/** The operations on two values. {@link Arithmetic} defines their results. */
public enum Operator {
  ADD("+"),
  SUB("-"),
  MUL("*"),
  /** {@code abs(left - right)}; a plain {@code abs(x)} has 0 on the right. */
  ABS_DIFF("abs"),
  MIN("min"),
  MAX("max"),
  AND("&"),
  OR("|"),
  XOR("^"),
  EQ("=="),
  NE("!="),
  LT("<"),
  LE("<="),
  GT(">"),
  GE(">=");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  /** Whether the exact result can be wider than W bits; {@code >>} then shifts it unwrapped. */
  public boolean widens() {
    return this == ADD || this == SUB || this == MUL || this == ABS_DIFF;
  }
}
