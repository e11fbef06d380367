package merit.ref.kernel;

import merit.ref.BadInputException;

/** A place in a kernel's source: {@code offset} characters into {@code text}. */
public record Position(String file, String text, int offset) {
  /** How much of a long line is shown on each side of the caret. */
  private static final int CONTEXT = 100;

  /** The line, counted from 1. */
  public int line() {
    return 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
  }

  /** The column, counted from 1 in code points. */
  public int column() {
    return 1 + text.codePointCount(lineStart(), offset);
  }

  /** An error that starts with {@code file:line:column} and shows the line with a caret. */
  public BadInputException error(String message) {
    int lineEnd = text.indexOf('\n', offset);
    int from = Math.max(lineStart(), offset - CONTEXT);
    int to = Math.min(lineEnd < 0 ? text.length() : lineEnd, offset + CONTEXT);
    String shown = text.substring(from, to).replaceAll("[\\p{Cc}&&[^\t]]", "?");
    String indent = text.substring(from, offset).replaceAll("[^\t]", " ");
    return new BadInputException(this + ": " + message + "\n  " + shown + "\n  " + indent + "^");
  }

  @Override
  public String toString() {
    return file + ":" + line() + ":" + column();
  }

  private int lineStart() {
    return text.lastIndexOf('\n', offset - 1) + 1;
  }
}
