package merit.ref.contract;

import java.util.List;

/**
 * A command list as the hardware reads it: entries of two little-endian words, of which it performs
 * one in a cycle.
 */
public final class ListFormat {
  public static final int ENTRY_BYTES = 8;

  /** A list's address, and the base of its offsets, are multiples of this. */
  public static final int ALIGNMENT = 1024;

  /** Lists and copies are read in aligned groups of 2 to this power of bus lines. */
  public static final int GROUP_BITS = 4;

  /** Copies that can wait their turn. A further one holds up the list until there is room. */
  public static final int QUEUED_COPIES = 128;

  /** The bytes that a list can reach from its base. */
  public static final long MAX_MEMORY_BYTES = 7L << 29;

  public static final Field VALUE = new Field("value", 0, 0, 32, "A word, an offset or a count.");
  public static final Field TARGET = new Field("target", 1, 0, 28, "Where the value goes.");
  public static final Field OPERATION = new Field("operation", 1, 28, 4, "What the entry does.");

  private ListFormat() {}

  /** Other codes stop the run, so memory that is all zeros or all ones is no list. */
  public enum Operation {
    CLEAR("Zero the descriptor's registers."),
    SET("Write the value to the descriptor word that the target numbers."),
    SET_DRAM("The same, with the address that lies the value's bytes after BASE."),
    SET_SHARED("The same, for a byte of the shared SRAM. The value is its offset - 2^28."),
    RUN("Run the descriptor, and go on when its last result is written."),
    COPY("Queue a copy from the value's bytes after BASE. The target is its line and its span."),
    WAIT("Go on when no more copies than the value are unfinished."),
    END("Wait for all copies, and raise the interrupt. It fills the list up to a whole KB.");

    private final String meaning;

    Operation(String meaning) {
      this.meaning = meaning;
    }

    @SuppressWarnings("EnumOrdinal") // The order above is the hardware's numbering.
    public int code() {
      return ordinal() + 1;
    }

    public String meaning() {
      return meaning;
    }
  }

  public static List<Field> fields() {
    return List.of(VALUE, TARGET, OPERATION);
  }

  /** The low part of a copy's target. */
  public static Field copyLine(BuildConfig build) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, build.sharedLines() - 1));
    return new Field("line", 1, 0, bits, "The first line of the shared SRAM that a copy fills.");
  }

  /** The rest of it. */
  public static Field copySpan(BuildConfig build) {
    int low = copyLine(build).width();
    String meaning = "Its last line in DRAM, counted from the start of its first group.";
    return new Field("span", 1, low, Math.min(low + 1, TARGET.width() - low), meaning);
  }
}
