package merit.ref.contract;

import java.util.List;

/** The instruction format: four words, of which the last is an immediate. */
public final class Isa {
  /** Eight variables and four temporaries; a lean build has fewer. */
  public static final int REGISTERS = 12;

  /**
   * Codes from the build's last register up to this are rows of the partial-sum SRAM. They can be
   * operand a and the destination.
   */
  public static final int REGISTER_CODES = 16;

  /** The operand 0, and the destination that discards the result. */
  public static final int ZERO = REGISTER_CODES;

  public static final int IMMEDIATE = 17;

  /** A destination only: the lane's own shift for a rescale, from 0 to 47. */
  public static final int LANE_SHIFT = 18;

  /** Operand {@code INDEX + n} is the index in slot n; b and c cannot name different ones. */
  public static final int INDEX = 32;

  /** Operand {@code READ + n} is channel n; b and c cannot name two reads of one pipeline. */
  public static final int READ = 48;

  /** Room for the language's instructions and for the moves that bring their operands. */
  public static final int PROGRAM_WORDS = 256;

  public static final int PC_BITS = Integer.numberOfTrailingZeros(PROGRAM_WORDS);
  public static final int RESTART_RULES = 3;

  /** The bits of a word in the buffers, of a factor, and of a table entry. */
  public static final int HALF_BITS = 16;

  /** The bits of a read format: it takes one byte and not two, and it has no sign. */
  public static final int BYTE = 1;

  public static final int UNSIGNED = 2;

  public static final int WORDS = 4;
  public static final int TAP_WORD = 2;
  public static final int IMMEDIATE_WORD = 3;

  private static final FieldPacker PACKER = new FieldPacker();

  public static final Field OPCODE = PACKER.add("opcode", 5, "The operation.");
  public static final Field DEST =
      PACKER.add("dest", 5, "A register, 16 for none, or 18 for the lane's shift.");
  public static final Field A =
      PACKER.add("a", 5, "A register, 16 for zero, 17 for the immediate.");
  public static final Field B =
      PACKER.add("b", 6, "As a, or 32 + n for the index in slot n, or 48 + n for read channel n.");
  public static final Field C = PACKER.add("c", 6, "As b.");
  public static final Field SHIFT = PACKER.add("shift", 6, "The s of the operation.");
  public static final Field BY_LANE = PACKER.add("byLane", 1, "s is each lane's own shift.");
  public static final Field STORE =
      PACKER.add("store", 2, "1 + n also sends the result to store n.");
  public static final Field UPPER =
      PACKER.add("upper", 1, "A 32-bit store takes the result's upper half, not its lower.");
  public static final Field STORE_TAP = PACKER.add("storeTap", 6, "The stored tap.");
  public static final Field STORE_DEPTH =
      PACKER.add("storeDepth", 3, "Store only when at least this many loops are last.");
  public static final Field ENDS_POINT =
      PACKER.add("endsPoint", 1, "It is the last tap that a batch takes for its point.");
  public static final Field RESTART =
      PACKER.add("restart", 2, "1 + n replaces a when restart rule n holds.");
  public static final Field RESTART_FROM = PACKER.add("restartFrom", 5, "By this, coded as a.");
  public static final List<Field> FORMAT =
      PACKER.add("format", Layout.PIPELINES, 2, "A read of pipeline n is: 1 a byte, 2 unsigned.");
  public static final List<Field> TAP =
      PACKER
          .newWord()
          .add("tap", Layout.PIPELINES, Layout.BUFFER_BITS, "Bytes added to that read's address.");

  private Isa() {}

  public static List<Field> fields() {
    return PACKER.fields();
  }
}
