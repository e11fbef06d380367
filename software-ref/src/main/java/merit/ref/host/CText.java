package merit.ref.host;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.regex.Pattern;
import merit.ref.tensor.ElementType;

/** Pieces of C source. */
public final class CText {
  private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z][A-Za-z0-9_]*");

  private CText() {}

  public static boolean isIdentifier(String text) {
    return IDENTIFIER.matcher(text).matches();
  }

  /** A C name that resembles the text: "3x3 blur" gives {@code k3x3_blur}. */
  public static String identifier(String text) {
    String name = text.replaceAll("[^A-Za-z0-9_]+", "_");
    return isIdentifier(name) ? name : "k" + name;
  }

  /** The name in {@code stdint.h}. */
  public static String type(ElementType type) {
    return type + "_t";
  }

  public static String hex(int value) {
    return "0x%08Xu".formatted(value);
  }

  public static String define(String name, Object value) {
    return "#define " + name + " " + value + "\n";
  }

  static String define(String name, Object value, String meaning) {
    return "#define " + name + " " + value + " /* " + meaning + " */\n";
  }

  /** The definition of an array that holds some little-endian words. */
  public static String words(String name, byte[] bytes) {
    IntBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    StringBuilder text = new StringBuilder("static const uint32_t " + name + "[] = {");
    while (words.hasRemaining()) {
      text.append(words.position() % 7 == 0 ? "\n    " : " ").append(hex(words.get()));
      text.append(',');
    }
    return text.append("\n};\n").toString();
  }
}
