package merit.gpu;

import java.util.List;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Shapes;

/** C source that indents itself by its braces. */
final class SourceText {
  private final StringBuilder text = new StringBuilder();
  private int depth;

  /** One coordinate of a row-major element number. */
  static String digit(String number, List<Integer> shape, int axis) {
    long inner = Shapes.elements(shape.subList(axis + 1, shape.size()));
    boolean outermost = Shapes.elements(shape.subList(0, axis)) == 1;
    return number + (inner == 1 ? "" : " / " + inner) + (outermost ? "" : " % " + shape.get(axis));
  }

  /** The C type of an element, which is the same in both dialects. */
  static String type(ElementType type) {
    return switch (type) {
      case INT8 -> "signed char";
      case UINT8 -> "unsigned char";
      case INT16 -> "short";
      case INT32 -> "int";
    };
  }

  /** A constant of type int. */
  static String literal(int value) {
    return value == Integer.MIN_VALUE ? "(-2147483647 - 1)" : Integer.toString(value);
  }

  void line(String line) {
    text.append(line.isEmpty() ? "" : "  ".repeat(depth)).append(line).append('\n');
  }

  void block(String head, Runnable inside) {
    line(head + " {");
    depth++;
    inside.run();
    depth--;
    line("}");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
