package merit.ref.lang;

import java.util.Optional;
import merit.ref.kernel.Limits;

/** For what other languages have and this one lacks: the form that works, or that there is none. */
final class Advice {
  static final String CHOOSE =
      "choose a value with ? :, as in O[y, x] = (I[y, x] > 10) & (I[y, x] < 200) ? 255 : 0;"
          + " v = c ? e : v leaves a variable as it is, but no store can be skipped";

  static final String SHIFT =
      "to shift by a value, use rescale(x, 1, s), which rounds, or multiply by an entry of a table"
          + " of powers of two";

  static final String RECIPROCAL =
      "to divide by a value, multiply by its reciprocal from a table: with R[b] = 16384 / b,"
          + " a / b is about (a * R[b]) >> 14";

  private static final String LOOP =
      "a loop has a fixed length, as in for k < 8 { ... }; to stop early, keep the old value with"
          + " v = c ? e : v";

  private static final String CURVE =
      "put its values in a table, and use T[x], or lookup(T, x, s) to interpolate";

  private static final String WHOLE =
      "all values are whole numbers; x >> 8 rounds down, and (x + 128) >> 8 to the nearest";

  private static final int FRACTION_BITS = 8;

  private Advice() {}

  static String forSymbol(String symbol) {
    return switch (symbol) {
      case "&&" -> "use & on comparisons, as in (a > 10) & (b != 0)";
      case "||" -> "use | on comparisons, as in (a > 10) | (b != 0)";
      case ">>>" -> "use >>, and & to drop the sign";
      case "//", "/*" -> "a comment starts with #";
      case "**" -> "use * or <<";
      case "!" -> "compare with == 0";
      default ->
          "only =, += and -= assign; write v = v %s e"
              .formatted(symbol.substring(0, symbol.length() - 1));
    };
  }

  /** For a word where a statement should start. */
  static Optional<String> forKeyword(String word) {
    return Optional.ofNullable(
        switch (word) {
          case "if", "else", "elif", "switch" -> CHOOSE;
          case "while", "do", "break", "continue", "return" -> LOOP;
          case "int", "short", "long", "float", "double", "auto", "var", "let", "const" ->
              "a variable is a whole number, and v = 0 is all that declares it";
          default -> null;
        });
  }

  static Optional<String> forFunction(String name) {
    return Optional.ofNullable(
        switch (name) {
          case "clamp", "clip" -> "write min(max(x, low), high)";
          case "relu" -> "write max(x, 0)";
          case "sign" -> "write (x > 0) - (x < 0)";
          case "round", "floor", "ceil", "int", "float" -> WHOLE;
          case "sqrt", "exp", "log", "pow", "sin", "cos", "atan", "tanh", "sigmoid", "popcount" ->
              CURVE;
          default -> null;
        });
  }

  /** For a number that is not whole and decimal. */
  static String forNumber(String text) {
    if (text.matches("0[xX]\\p{XDigit}{1,15}")) {
      return "write " + Long.decode(text);
    } else if (!text.matches("(\\d{1,9}\\.?\\d*|\\.\\d+)([eE]\\d)?[fF]?")) {
      return "write only digits";
    }
    double value = Double.parseDouble(text);
    if (value == Math.rint(value)) {
      return "write " + (long) value;
    }
    int bits = FRACTION_BITS;
    while (Math.scalb(value, bits) < 16 && bits < Limits.SHIFT) {
      bits++;
    }
    while (Math.scalb(value, bits) >= Short.MAX_VALUE && bits > 0) {
      bits--;
    }
    return "there are no fractions, so scale by a power of two: x * %s is about (x * %d) >> %d"
        .formatted(text, Math.round(Math.scalb(value, bits)), bits);
  }

  /** For a subscript that holds a read or a variable. */
  static String forDataInSubscript(boolean isStore) {
    return isStore
        ? "a store's place cannot depend on data. Give each place a point that gathers its own"
            + " share; a histogram is parallel b < 256 { n = 0 for y < H, x < W"
            + " { n += I[y, x] == b } Hs[b] = n }"
        : "a read's place cannot depend on data, and a variable counts as data: write its indices"
            + " out. A table's entry can, as T[e]. Otherwise there is no form but to try each"
            + " place: v = 0 for k < N { v = e == k ? A[k] : v }";
  }
}
