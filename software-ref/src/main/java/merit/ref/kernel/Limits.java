package merit.ref.kernel;

import merit.ref.tensor.Shapes;

/** The limits of the kernel language. The parser checks all but the last two, the compiler's. */
public final class Limits {
  public static final int PARALLEL_INDICES = 6;
  public static final int FOR_INDICES = 6;
  public static final int RANK = 6;

  /** The extent of an index, and the length of an axis. */
  public static final int EXTENT = 1 << 20;

  /** The elements of all inputs and outputs together. */
  public static final int ELEMENTS = Shapes.MAX_ELEMENTS;

  /** The magnitude of a stride, and of a padded read's subscript at any point. */
  public static final int SUBSCRIPT = (1 << 30) - 1;

  /** Groups of reads; the taps of a group differ only in their constants. */
  public static final int READS = 4;

  public static final int READ_TAPS = 49;

  /** Groups of stores, and the taps of each. */
  public static final int STORES = 2;

  public static final int STORE_TAPS = 16;
  public static final int DIVISOR = Short.MAX_VALUE;
  public static final int TABLES = 2;
  public static final int MIN_TABLE_ENTRIES = 2;

  /** The entries of a table that {@code lookup} interpolates in. */
  public static final int MAX_TABLE_ENTRIES = 33;

  /** The entries of a table that is only indexed, as {@code T[e]}. */
  public static final int MAX_INDEXED_ENTRIES = 256;

  public static final int SHIFT = 31;
  public static final int LOOKUP_SHIFT = 15;
  public static final int RESCALE_SHIFT = 47;
  public static final int LIVE_VARIABLES = 8;
  public static final int INSTRUCTIONS = 64;

  private Limits() {}
}
