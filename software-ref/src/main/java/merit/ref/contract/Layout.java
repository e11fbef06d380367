package merit.ref.contract;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Limits;

/**
 * Every field of the descriptor. In a field that is a register, zero means "not used", so the host
 * clears the descriptor and writes only the words that are not zero. CLEAR does not reach the
 * arrays: strides, terms, dimensions, taps, the program and the tables.
 *
 * <p>Indices sit in slots, the fastest first: the build's slots for {@code for} indices, then those
 * for parallel ones. Reads sit in four channels, two to a read pipeline.
 */
public final class Layout {
  public static final int MAX_SLOTS = Limits.FOR_INDICES + Limits.PARALLEL_INDICES;
  public static final int PIPELINES = 2;
  public static final int CHANNELS = Limits.READS;
  public static final int CHANNELS_PER_PIPELINE = CHANNELS / PIPELINES;
  public static final int MAX_LANE_BITS = 5;

  /** The width of an index value, of a count inside a tile, and of a buffer's byte address. */
  public static final int ORIGIN_BITS = 20;

  public static final int COUNT_BITS = 10;
  public static final int BUFFER_BITS = 16;

  /** The width of a coordinate inside a tensor, and of a store's offset in its units. */
  public static final int COORDINATE_BITS = 28;

  public static final int OFFSET_BITS = 29;
  public static final int ADDRESS_BITS = 32;

  /** A chunk of results can start just before its tensor, so its offset has a sign. */
  public static final int CHUNK_OFFSET_BITS = OFFSET_BITS + 1;

  /** The width of a row's number in a batch of results. */
  public static final int BATCH_BITS = 7;

  /** The taps of all stores, of which a 32-bit one has two for each. */
  public static final int STORE_TAPS = 2 * Limits.STORES * Limits.STORE_TAPS;

  public static final int TAP_OFFSETS = 640;
  public static final int TAP_ROWS = TAP_OFFSETS + STORE_TAPS;

  /** The most tiles of one read that a buffer holds at once. */
  public static final int MAX_TILES = 7;

  /** The width of a word's number. The control port shows the first words, and one page. */
  public static final int WORD_BITS = 12;

  public static final int PAGE_WORDS = 256;
  public static final int PAGE_WINDOW = 768;
  public static final int FIRST_PAGED = 2048;

  /** Word k of instruction n is at {@code PROGRAM + 4n + k}. */
  public static final int PROGRAM = FIRST_PAGED;

  /** Two entries a word, table after table. */
  public static final int TABLES = PROGRAM + Isa.WORDS * Isa.PROGRAM_WORDS;

  public static final int TABLE_WORDS = Limits.MAX_INDEXED_ENTRIES / 2;

  /** A word for each slot: first each pipeline's buffer strides, then each store's. */
  public static final int STRIDES = 192;

  public static final int STRIDE_WORDS = 16;

  private static final FieldPacker WORDS = new FieldPacker();

  public static final List<Field> BUILD =
      WORDS.add("build", Signature.WORDS, 32, "Must equal that BUILD register.");
  public static final Field PAGE = WORDS.add("page", 3, "The page that the window shows.");
  public static final Field LAST_LANE = WORDS.newWord().add("lastLane", 5, "Lanes in use - 1.");
  public static final Field LAST_TAU = WORDS.add("lastTau", 5, "TAUs in use - 1.");
  public static final Field SAVED =
      WORDS.add("saved", 5, "Registers below this live in the partial-sum SRAM between visits.");
  public static final Field OUTER_LOOPS =
      WORDS.add("outerLoops", Limits.FOR_INDICES, "Loops whose every point is a visit of its own.");
  public static final Field LAST_TERM =
      WORDS.add("lastTerm", 4, "Products - 1 in a DOT at the innermost loop's last point.");
  public static final Field TRANSPOSED =
      WORDS.add("transposed", 1, "In a DOT the low lane bits pick pipeline 1's row, not 0's.");
  public static final Field BY_COLUMN =
      WORDS.add("byColumn", 1, "In a DOT pipeline 0 delivers one term of every row after another.");
  public static final List<Field> RESTART =
      WORDS.add(
          "restart",
          Isa.RESTART_RULES,
          Limits.FOR_INDICES,
          "The rule holds when these loops are first.");
  public static final Field PROLOGUE =
      WORDS.add(
          "prologue",
          MAX_SLOTS,
          "A range starts at 0 in a new step, and when these slots all start again.");
  public static final List<Field> START =
      WORDS.add(
          "start",
          Limits.FOR_INDICES + 1,
          Isa.PC_BITS,
          "A range's first instruction when n loops are first.");
  public static final List<Field> END =
      WORDS.add(
          "end",
          Limits.FOR_INDICES + 1,
          Isa.PC_BITS,
          "A range's last instruction when n loops are last.");
  public static final List<Field> LAST_ENTRY =
      WORDS.add("lastEntry", Limits.TABLES, 8, "The entries of table n - 1.");

  public static final List<LoopFields> LOOPS = many(MAX_SLOTS, n -> LoopFields.add(WORDS, n));
  public static final List<LaneFields> LANES =
      many(Limits.PARALLEL_INDICES, n -> LaneFields.add(WORDS, n));
  public static final List<ReadFields> READS = many(CHANNELS, n -> ReadFields.add(WORDS, n));
  public static final List<StoreFields> STORES =
      many(Limits.STORES, n -> StoreFields.add(WORDS, n));

  public static final BatchFields BATCH = BatchFields.add(WORDS);

  private Layout() {}

  /** Buffer bytes for each point or warp of a slot. */
  public static Field bufferStride(int channel, int slot) {
    return new Field(
        "read" + channel + "_stride" + slot,
        STRIDES + STRIDE_WORDS * (channel / CHANNELS_PER_PIPELINE) + slot,
        channel % CHANNELS_PER_PIPELINE * BUFFER_BITS,
        BUFFER_BITS,
        "Buffer bytes for each point or warp of the slot.");
  }

  public static Field storeStride(int store, int slot) {
    return new Field(
        "store" + store + "_stride" + slot,
        STRIDES + STRIDE_WORDS * (PIPELINES + store) + slot,
        0,
        OFFSET_BITS,
        "The store's units for each point or warp of the slot.");
  }

  public static Field tapOffset(int tap) {
    return new Field(
        "tap" + tap + "_offset",
        TAP_OFFSETS + tap,
        0,
        OFFSET_BITS,
        "Units from its store's first tap.");
  }

  public static Field tapRow(int tap) {
    return new Field(
        "tap" + tap + "_row",
        TAP_ROWS + tap,
        0,
        BATCH_BITS,
        "Rows of the batch from its point's first.");
  }

  public static Field tableEntry(int table, int entry) {
    return new Field(
        "table" + table + "_" + entry,
        TABLES + table * TABLE_WORDS + entry / 2,
        entry % 2 * Isa.HALF_BITS,
        Isa.HALF_BITS,
        "A table entry. The last is written twice, if there is room.");
  }

  /** The fields that are registers. */
  public static List<Field> fields() {
    return WORDS.fields();
  }

  /** The first two fields of each array, which show where the others lie. */
  public static List<Field> arrayFields() {
    return Stream.<IntFunction<Field>>of(
            n -> bufferStride(0, n),
            n -> bufferStride(1 + n, 0),
            n -> storeStride(n, 0),
            n -> Terms.factor(n, 0),
            n -> Terms.operand(0, n),
            n -> Terms.target(n, 0),
            n -> Terms.dimStride(0, n),
            n -> Terms.dimMax(n, 0),
            n -> Terms.dimLast(0, n),
            n -> Terms.dimPitch(0, n),
            Layout::tapOffset,
            Layout::tapRow,
            n -> tableEntry(n, 0))
        .flatMap(array -> many(2, array).stream())
        .toList();
  }

  private static <T> List<T> many(int count, IntFunction<T> item) {
    return IntStream.range(0, count).mapToObj(item).toList();
  }
}
