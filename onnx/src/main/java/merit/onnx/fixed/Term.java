package merit.onnx.fixed;

import java.util.List;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerIndex;
import merit.ref.kernel.Limits;

/**
 * An expression in whole numbers, which stands for code × scale + offset. Known factors and addends
 * only change those two, so that a chain of them costs one change of scale at its end. The shift is
 * written only when the term is used, so that it joins the sum or product under it.
 *
 * @param shift to the right
 * @param low the lowest code that the shifted expression can have
 */
record Term(String base, int shift, Field scale, Field offset, double low, double high) {
  static Term of(String code, Field scale, double low, double high) {
    return new Term(code, 0, scale, Field.ZERO, low, high);
  }

  static Term constant(Field value) {
    return new Term("0", 0, Field.of(1), value, 0, 0);
  }

  boolean isConstant() {
    return low == 0 && high == 0;
  }

  boolean fitsMultiplier() {
    return low >= Short.MIN_VALUE && high <= Short.MAX_VALUE;
  }

  /** Whether it has at most 256 codes. */
  boolean isByte() {
    return high - low < 256;
  }

  boolean isBinary() {
    return Format.isPowerOfTwo(scale) && offset.is(0);
  }

  boolean variesAlong(List<LayerIndex> loops) {
    return scale.variesAlong(loops) || offset.variesAlong(loops);
  }

  Term times(Field factor) {
    return new Term(base, shift, scale.times(factor), offset.times(factor), low, high);
  }

  Term plus(Field addend) {
    return new Term(base, shift, scale, offset.plus(addend), low, high);
  }

  Term withScale(Field newScale) {
    return new Term(base, shift, newScale, offset, low, high);
  }

  /** The same value in a scale that is 2^amount times as coarse. */
  Term shifted(int amount) {
    return new Term(
        base,
        shift + amount,
        scale.times(Math.scalb(1.0, amount)),
        offset,
        Math.floor(Math.scalb(low, -amount)),
        Math.ceil(Math.scalb(high, -amount)));
  }

  /** Another expression with this one's scale and offset. */
  Term withCode(String code, double newLow, double newHigh) {
    return new Term(code, 0, scale, offset, newLow, newHigh);
  }

  String text() {
    int amount = Math.min(Math.abs(shift), Limits.SHIFT);
    return amount == 0 ? base : enclose(base) + (shift > 0 ? " >> " : " << ") + amount;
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
