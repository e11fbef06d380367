package merit.onnx.fixed;

import merit.ref.kernel.Limits;

/**
 * A fixed-point expression. Its shift is written only when it is used, so that rescaling twice
 * costs one shift, and that one joins the sum or product under it.
 *
 * @param exactFraction the fraction bits of {@code base}
 * @param fraction the fraction bits after the shift
 * @param stored whether this is a tensor's element or a constant, and so fits 16 bits
 */
record Term(String base, int exactFraction, int fraction, boolean stored) {
  static Term computed(String base, int fraction) {
    return new Term(base, fraction, fraction, false);
  }

  static Term stored(String base, int fraction) {
    return new Term(base, fraction, fraction, true);
  }

  Term withFraction(int newFraction) {
    return new Term(base, exactFraction, newFraction, stored && newFraction <= exactFraction);
  }

  Term atMost(int mostFraction) {
    return withFraction(Math.min(fraction, mostFraction));
  }

  int rightShift() {
    return exactFraction - fraction;
  }

  String text() {
    int amount = Math.min(Math.abs(rightShift()), Limits.SHIFT);
    return amount == 0 ? base : enclose(base) + (rightShift() > 0 ? " >> " : " << ") + amount;
  }

  /** The text as an operand of an operator. */
  String operand() {
    return enclose(text());
  }

  private static String enclose(String text) {
    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      if (c == ' ' && depth == 0) {
        return "(" + text + ")";
      }
    }
    return text;
  }
}
