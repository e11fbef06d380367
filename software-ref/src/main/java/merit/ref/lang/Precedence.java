package merit.ref.lang;

/** How tightly the operators bind, for the parser and the printer alike. Higher is tighter. */
final class Precedence {
  static final int CONDITIONAL = 0;
  static final int LOOSEST_BINARY = 1;
  static final int OPERAND = 9;

  private Precedence() {}

  /** The precedence of a binary operator, or -1 for any other text. */
  static int of(String symbol) {
    return switch (symbol) {
      case "|" -> LOOSEST_BINARY;
      case "^" -> 2;
      case "&" -> 3;
      case "==", "!=" -> 4;
      case "<", "<=", ">", ">=" -> 5;
      case "<<", ">>" -> 6;
      case "+", "-" -> 7;
      case "*", "/", "%" -> 8;
      default -> -1;
    };
  }
}
