package merit.ref.lang;

import merit.ref.BadInputException;
import merit.ref.kernel.Position;

/** A word, number or symbol of a kernel's source. */
record Token(Kind kind, String text, Position position) {
  enum Kind {
    NAME,
    NUMBER,
    SYMBOL,
    END
  }

  boolean is(String expected) {
    return text.equals(expected);
  }

  BadInputException error(String message) {
    return position.error(message);
  }

  /** The token as a message shows it. */
  String quoted() {
    if (kind == Kind.END) {
      return "the end of the file";
    }
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }
}
