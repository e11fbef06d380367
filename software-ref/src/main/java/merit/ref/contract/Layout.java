package merit.ref.contract;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import merit.ref.kernel.Limits;

/**
 * Every field of the descriptor. Zero always means "not used", so the host clears the descriptor
 * and writes only the words that are not zero.
 *
 * <p>Indices sit in twelve slots, the fastest first: six for {@code for} indices, then six for
 * parallel ones. Reads sit in four channels, two to a read pipeline.
 */
public final class Layout {
  public static final int LOOP_SLOTS = Limits.FOR_INDICES;
  public static final int SLOTS = LOOP_SLOTS + Limits.PARALLEL_INDICES;
  public static final int PIPELINES = 2;
  public static final int CHANNELS = Limits.READS;
  public static final int CHANNELS_PER_PIPELINE = CHANNELS / PIPELINES;
  public static final int MAX_LANE_BITS = 5;

  /** The width of an index value, of a count inside a tile, and of a buffer address. */
  public static final int ORIGIN_BITS = 20;

  public static final int COUNT_BITS = 10;
  public static final int BUFFER_BITS = 15;

  /** The width of a word offset inside a tensor, and of a word address. */
  public static final int OFFSET_BITS = 28;

  public static final int WORD_ADDRESS_BITS = 31;

  /** The most tiles of one read that a buffer holds at once. */
  public static final int MAX_TILES = 7;

  /** In {@link ReadFields#dimOf}: the index moves the address and no coordinate. */
  public static final int DIRECT = Limits.RANK + 1;

  public static final int WORD_BITS = 10;
  private static final int FIRST_TABLE_WORD = 512;
  private static final int WORDS_PER_TABLE = 32;

  /** Instruction n is at word {@code PROGRAM + 2n}, and its immediate follows it. */
  public static final int PROGRAM = 768;

  private static final FieldPacker WORDS = new FieldPacker();

  public static final Field BUILD = WORDS.add("build", 32, "Must equal the BUILD register.");
  public static final Field LAST_LANE = WORDS.add("lastLane", 5, "Lanes in use - 1.");
  public static final Field SAVED =
      WORDS.add("saved", 4, "Registers below this live in the partial-sum SRAM between visits.");
  public static final Field OUTER_LOOPS =
      WORDS.add("outerLoops", LOOP_SLOTS, "Loops whose every point is a visit of its own.");
  public static final List<Field> RESTART =
      WORDS.add(
          "restart", Isa.RESTART_RULES, LOOP_SLOTS, "The rule holds when these loops are first.");
  public static final List<Field> START =
      WORDS.add(
          "start",
          LOOP_SLOTS + 1,
          Isa.PC_BITS,
          "A range's first instruction when n loops are first.");
  public static final List<Field> END =
      WORDS.add(
          "end", LOOP_SLOTS + 1, Isa.PC_BITS, "A range's last instruction when n loops are last.");

  public static final List<LoopFields> LOOPS = many(SLOTS, n -> LoopFields.add(WORDS, n));
  public static final List<LaneFields> LANES =
      many(Limits.PARALLEL_INDICES, n -> LaneFields.add(WORDS, LOOP_SLOTS + n));
  public static final List<ReadFields> READS = many(CHANNELS, n -> ReadFields.add(WORDS, n));
  public static final List<StoreFields> STORES =
      many(Limits.STORES, n -> StoreFields.add(WORDS, n));

  private Layout() {}

  /** A table always has 33 entries; a shorter one repeats its last. */
  public static Field tableEntry(int table, int entry) {
    int word = FIRST_TABLE_WORD + table * WORDS_PER_TABLE + entry / 2;
    return new Field("table" + table + "_" + entry, word, entry % 2 * 16, 16, "A table entry.");
  }

  public static boolean isTableWord(int word) {
    return word >= FIRST_TABLE_WORD && word < PROGRAM;
  }

  /** All fields but the tables and the program. */
  public static List<Field> fields() {
    return WORDS.fields();
  }

  private static <T> List<T> many(int count, IntFunction<T> item) {
    return IntStream.range(0, count).mapToObj(item).toList();
  }
}
