package merit.ref.contract;

import java.util.List;

/** The 32-bit instruction format and the fixed sizes of the compute pipeline. */
public final class Isa {
  /** Eight variables and four temporaries. Operand codes below this are registers. */
  public static final int REGISTERS = 12;

  /** The operand 0, and the destination that discards the result. */
  public static final int ZERO = 12;

  public static final int IMMEDIATE = 13;

  /** Operand {@code INDEX + n} is the index in slot n; b and c cannot name different ones. */
  public static final int INDEX = 16;

  /** Operand {@code READ + n} is channel n; b and c cannot name both channels of one pipeline. */
  public static final int READ = 28;

  /** Room for the language's 32 instructions and for the moves that bring their operands. */
  public static final int PROGRAM_WORDS = 128;

  public static final int PC_BITS = Integer.numberOfTrailingZeros(PROGRAM_WORDS);

  public static final int RESTART_RULES = 3;

  /** A lookup serves this many groups of lanes in turn, so that they can share its tables. */
  public static final int LOOKUP_GROUPS = 4;

  /** The cycles before the first group's table entries reach the multipliers. */
  public static final int LOOKUP_LATENCY = 3;

  /** A result can be operand b or c this many cycles later. It can be operand a in the next. */
  public static final int RESULT_LATENCY = 3;

  private static final FieldPacker WORD = new FieldPacker();

  public static final Field OPCODE = WORD.add("opcode", 4, "The operation.");
  public static final Field DEST = WORD.add("dest", 4, "Register 0 to 11, or 12 for none.");
  public static final Field A =
      WORD.add("a", 4, "Register 0 to 11, 12 for zero, 13 for the immediate.");
  public static final Field B =
      WORD.add("b", 5, "As a, or 16 + n for the index in slot n, or 28 + n for read channel n.");
  public static final Field C = WORD.add("c", 5, "As b.");
  public static final Field SHIFT = WORD.add("shift", 5, "The s of the operation.");
  public static final Field STORE = WORD.add("store", 2, "1 + n also sends the result to store n.");
  public static final Field RESTART =
      WORD.add("restart", 2, "1 + n replaces a by a constant when restart rule n holds.");
  public static final Field RESTART_IMMEDIATE =
      WORD.add("restartImmediate", 1, "That constant is the immediate, not zero.");

  private Isa() {}

  public static List<Field> fields() {
    return WORD.fields();
  }
}
