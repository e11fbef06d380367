package merit.ref.tensor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of a {@code .npy} file before its data, in format versions 1 to 3. */
record NpyHeader(NpyType type, ByteOrder order, boolean fortranOrder, List<Integer> shape) {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int MAX_TEXT = 1 << 20;
  private static final int MAX_RANK = 64;
  private static final int ALIGNMENT = 64;

  static NpyHeader read(InputStream in) throws IOException {
    String magic = new String(in.readNBytes(MAGIC.length()), ISO_8859_1);
    if (magic.startsWith("PK")) {
      throw new IOException("it is a .npz archive; save the one array with numpy.save");
    } else if (!magic.equals(MAGIC)) {
      throw new IOException("it is not a NumPy .npy file, and its name does not end in .png");
    }
    byte[] version = exactly(in, 2).array();
    if (version[0] < 1 || version[0] > 3) {
      throw new IOException(
          "it has .npy format version " + version[0] + "; versions 1 to 3 are supported");
    }
    long length =
        version[0] == 1
            ? Short.toUnsignedInt(exactly(in, 2).getShort())
            : Integer.toUnsignedLong(exactly(in, 4).getInt());
    if (length > MAX_TEXT) {
      throw new IOException("its .npy header claims to be " + length + " bytes long");
    }
    return parse(new String(exactly(in, (int) length).array(), ISO_8859_1));
  }

  /** The header in format version 1. */
  byte[] toBytes() {
    String axes = shape.stream().map(String::valueOf).collect(joining(", "));
    String text =
        "{'descr': '%s%s', 'fortran_order': %s, 'shape': (%s), }"
            .formatted(
                type.bytes == 1 ? "|" : order == ByteOrder.BIG_ENDIAN ? ">" : "<",
                type.code,
                fortranOrder ? "True" : "False",
                shape.size() == 1 ? axes + "," : axes);
    int preamble = MAGIC.length() + 4;
    text += " ".repeat(Math.floorMod(-(preamble + text.length() + 1), ALIGNMENT)) + "\n";
    return ByteBuffer.allocate(preamble + text.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((MAGIC + "\1\0").getBytes(ISO_8859_1))
        .putShort((short) text.length())
        .put(text.getBytes(ISO_8859_1))
        .array();
  }

  private static NpyHeader parse(String text) throws IOException {
    String descr = field(text, "descr", "(\\[|['\"][ -&(-~]{1,16}?['\"])").replaceAll("['\"]", "");
    NpyType type =
        NpyType.withCode(descr.replaceFirst("^[<>|=]", ""))
            .orElseThrow(
                () ->
                    new IOException(
                        "it holds %s, not integers or floats; convert it with astype"
                            .formatted(descr.equals("[") ? "records" : "the type " + descr)));
    return new NpyHeader(
        type,
        descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        field(text, "fortran_order", "(True|False)").equals("True"),
        parseShape(field(text, "shape", "\\(([\\d\\s,L]{0,2000})\\)")));
  }

  private static List<Integer> parseShape(String tuple) throws IOException {
    List<BigInteger> claimed = new ArrayList<>();
    for (String axis : tuple.isBlank() ? new String[0] : tuple.strip().split(",", 0)) {
      // Python 2 wrote its long integers with an L.
      if (!axis.strip().matches("\\d+L?") || claimed.size() == MAX_RANK) {
        throw new IOException("its .npy header has no valid 'shape'");
      }
      claimed.add(new BigInteger(axis.strip().replace("L", "")));
    }
    BigInteger elements =
        claimed.stream().filter(n -> n.signum() > 0).reduce(BigInteger.ONE, BigInteger::multiply);
    if (elements.compareTo(BigInteger.valueOf(Shapes.MAX_ELEMENTS)) > 0) {
      throw new IOException(
          "its shape " + claimed + " has " + elements + " elements; the limit is 2^28");
    }
    return claimed.stream().map(BigInteger::intValueExact).toList();
  }

  private static String field(String text, String key, String value) throws IOException {
    Matcher matcher = Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value).matcher(text);
    if (!matcher.find()) {
      throw new IOException("its .npy header has no valid '" + key + "'");
    }
    return matcher.group(1);
  }

  private static ByteBuffer exactly(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new IOException("it is truncated inside its .npy header");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
