package merit.ref.golden;

import merit.ref.kernel.Position;

/**
 * A statement whose values lost bits, and how often.
 *
 * @param room what the values did not fit, such as {@code 24 bits} or {@code uint8}
 */
public record Warning(Position position, Kind kind, long count, String room) {
  /** How the bits were lost. */
  public enum Kind {
    /** A result, constant, index or element did not fit the accumulator. */
    WRAPPED,
    /** A factor, or what is divided, did not fit the 16 bits that count. */
    TRUNCATED,
    /** A stored value did not fit its tensor's type. */
    SATURATED
  }

  /** One line, which starts with {@code file:line:column}. */
  public String message() {
    String what =
        switch (kind) {
          case WRAPPED -> "a value wrapped to " + room;
          case TRUNCATED -> "a factor wrapped to its low " + room;
          case SATURATED -> "the store saturated to " + room;
        };
    return position + ": warning: " + what + (count == 1 ? " once" : " " + count + " times");
  }
}
