package merit.ref.contract;

/**
 * The MERIT transforms, as the arrays that the locator works through. An access is a read channel
 * or, after those, a store. It has a list of terms, each of which adds a factor times a tile's
 * origin to a coordinate or to the address. A read also has its footprint's dimensions.
 */
public final class Terms {
  /** The rows of one access: its terms, and from {@link #DIM_ROWS} on its dimensions' strides. */
  public static final int ROWS = 32;

  public static final int DIM_ROWS = 24;
  public static final int DIMS = 8;
  public static final int TAG_BITS = 8;
  public static final int TAGS_PER_WORD = Integer.SIZE / TAG_BITS;

  /** The operand that is no slot's origin but 1, and the target that is no dimension. */
  public static final int ONE = 15;

  public static final int ADDRESS = 7;

  /** The first words of the arrays. */
  public static final int FACTORS = 256;

  public static final int TAGS = 512;
  public static final int MAXIMA = 576;
  public static final int SIZES = 608;

  private Terms() {}

  public static int ofStore(int store) {
    return Layout.CHANNELS + store;
  }

  public static Field factor(int access, int term) {
    String meaning = "The term's factor. A read's first is its tensor's byte address.";
    return new Field(name(access, "factor", term), FACTORS + access * ROWS + term, 0, 32, meaning);
  }

  public static Field operand(int access, int term) {
    return tag(access, "operand", term, 0, 4, "The slot whose origin it multiplies, or 15 for 1.");
  }

  public static Field target(int access, int term) {
    return tag(access, "target", term, 4, 3, "The dimension that it moves, or 7 for the address.");
  }

  public static Field dimStride(int channel, int dim) {
    int word = FACTORS + channel * ROWS + DIM_ROWS + dim;
    return new Field(name(channel, "dimStride", dim), word, 0, 32, "DRAM bytes per coordinate.");
  }

  public static Field dimMax(int channel, int dim) {
    String meaning = "Coordinates outside 0 to this are padding.";
    int word = MAXIMA + channel * DIMS + dim;
    return new Field(name(channel, "dimMax", dim), word, 0, Layout.COORDINATE_BITS, meaning);
  }

  public static Field dimLast(int channel, int dim) {
    return size(channel, "dimLast", dim, 0, "The footprint's length - 1.");
  }

  public static Field dimPitch(int channel, int dim) {
    return size(channel, "dimPitch", dim, Layout.BUFFER_BITS, "Buffer bytes per coordinate.");
  }

  private static Field size(int channel, String name, int dim, int low, String meaning) {
    int word = SIZES + channel * DIMS + dim;
    return new Field(name(channel, name, dim), word, low, Layout.BUFFER_BITS, meaning);
  }

  private static Field tag(int access, String name, int term, int low, int width, String meaning) {
    int word = TAGS + (access * ROWS + term) / TAGS_PER_WORD;
    int at = term % TAGS_PER_WORD * TAG_BITS + low;
    return new Field(name(access, name, term), word, at, width, meaning);
  }

  private static String name(int access, String field, int number) {
    return "access" + access + "_" + field + number;
  }
}
