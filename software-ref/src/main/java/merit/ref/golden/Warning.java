package merit.ref.golden;

import merit.ref.kernel.Position;

/** A statement whose values lost bits, and how often. */
public record Warning(Position position, Kind kind, long count, int accBits) {
  /** How the bits were lost. */
  public enum Kind {
    /** A result, constant or index did not fit the accumulator. */
    WRAPPED,
    /** An operand of {@code *} did not fit the 16 bits that are multiplied. */
    TRUNCATED,
    /** A stored value did not fit 16 bits. */
    SATURATED
  }

  /** One line, which starts with {@code file:line:column}. */
  public String message() {
    String what =
        switch (kind) {
          case WRAPPED -> "a value wrapped to " + accBits + " bits";
          case TRUNCATED -> "an operand of * wrapped to its low 16 bits";
          case SATURATED -> "the store saturated to 16 bits";
        };
    return position + ": warning: " + what + (count == 1 ? " once" : " " + count + " times");
  }
}
