package merit.ref.contract;

import java.util.List;

/** The map of the AXI4-Lite control port. Addresses are in bytes, and accesses are whole words. */
@SuppressWarnings("EnumOrdinal") // The order of each enum is the hardware's numbering.
public final class Registers {
  public static final int ADDRESS_BITS = 13;

  /** "MRTZ" in ASCII. */
  public static final int ID_VALUE = 0x4D52545A;

  /**
   * With more than 32 address bits, segment n's bus address is written as two words at {@code
   * SEGMENTS + 8 * n}, the low one first. After a reset it is n x 256 MB.
   */
  public static final int SEGMENTS = 0x100;

  /** Counter k of TAU t is at {@code COUNTERS + t * COUNTER_STRIDE + 4 * k}. */
  public static final int COUNTERS = 0x800;

  public static final int COUNTER_STRIDE = 0x40;

  /** Descriptor word n is at {@code DESCRIPTOR + 4 * n}. It is write-only. */
  public static final int DESCRIPTOR = 0x1000;

  /** The registers that hold the words of the {@link Signature}. */
  public static final List<Register> BUILD =
      List.of(Register.BUILD, Register.BUILD1, Register.BUILD2);

  private Registers() {}

  /** The address of a word of the descriptor. */
  public static int descriptorWord(int word) {
    return DESCRIPTOR + Integer.BYTES * word;
  }

  /** The registers, one word apart from address 0. */
  public enum Register {
    ID("The constant 0x4D52545A."),
    BUILD("The descriptor format and the build parameters."),
    CONTROL("Write a command bit. Reads as 0."),
    STATUS("The status bits."),
    CYCLES_LOW("Cycles from the last start command to its interrupt: bits 31 to 0."),
    CYCLES_HIGH("The same count: bits 47 to 32."),
    READ_BEATS("Data beats that the last run read."),
    WRITE_BEATS("Data beats that the last run wrote."),
    BUILD1("The build's further options."),
    BUILD2("Its shared SRAM, and room for more options."),
    KERNELS("Kernels that ended well since the last start: the number of the one that was hit."),
    BASE("Write the address that a list's offsets count from, a multiple of 1024."),
    START_LIST("Write a list's address, a multiple of 1024, to run it and clear the status."),
    BUS("The shape of the master port, and whether it is locked."),
    ATTRIBUTES("The cache, prot and qos of every burst. Read and write."),
    WINDOW_FIRST_LOW("The first 4 KB page that the master may touch: address bits 31 to 12."),
    WINDOW_FIRST_HIGH("Its bits 63 to 32."),
    WINDOW_LAST_LOW("The last such page. After a reset the window is all of memory."),
    WINDOW_LAST_HIGH("Its bits 63 to 32.");

    private final String meaning;

    Register(String meaning) {
      this.meaning = meaning;
    }

    public int address() {
      return 4 * ordinal();
    }

    public String meaning() {
      return meaning;
    }
  }

  /** The bits of CONTROL, from bit 0. Write one at a time. */
  public enum Command {
    START("Run the descriptor, and clear the status. Refused during a run."),
    ABORT("Stop the run once the transactions in flight have ended."),
    CLEAR("Zero the descriptor's registers. Refused during a run."),
    ACKNOWLEDGE("Clear DONE, and with it the interrupt."),
    LOCK("Refuse writes to ATTRIBUTES and the window until the next reset.");

    private final String meaning;

    Command(String meaning) {
      this.meaning = meaning;
    }

    public int bit() {
      return ordinal();
    }

    public int mask() {
      return 1 << bit();
    }

    public String meaning() {
      return meaning;
    }
  }

  /** The bits of STATUS, from bit 0. */
  public enum Status {
    BUSY("A kernel or a list is running."),
    DONE("The last start has ended, well or not. The interrupt is this bit."),
    WRONG_BUILD("The descriptor is missing or is for another build, so it did not run."),
    READ_ERROR("A read got an error response, and the run stopped."),
    WRITE_ERROR("A write got an error response, and the run stopped."),
    ABORTED("ABORT stopped the run."),
    REFUSED_WRITE(
        "A descriptor word, a setting, a start or CLEAR came in mid-run, and was ignored."),
    RESET("Nothing has been started since the last reset. Load the descriptor again."),
    BAD_LIST("An entry of the list has no known operation, and the run stopped."),
    OUTSIDE_WINDOW("The read or write error was a burst outside the window, which was not made.");

    private final String meaning;

    Status(String meaning) {
      this.meaning = meaning;
    }

    public int bit() {
      return ordinal();
    }

    public int mask() {
      return 1 << bit();
    }

    public String meaning() {
      return meaning;
    }
  }

  /** Each TAU's 32-bit counters, cleared by a start. Cycles that none of them claims are idle. */
  public enum Counter {
    POINTS("Cycles that issued the first instruction of a point."),
    EXTRA("Cycles that issued any other instruction."),
    MASKED("The part of POINTS lost to masked lanes, in whole cycles."),
    WAIT_READ0("Cycles waiting for a tile of read pipeline 0."),
    WAIT_READ1("Cycles waiting for a tile of read pipeline 1."),
    WAIT_WRITE("Cycles waiting for room in the write pipeline."),
    WAIT_BANK("Cycles in which a fill took a single-port bank."),
    WAIT_RESULT("Cycles waiting for an earlier result or for the partial-sum port."),
    FILLS("Pieces of tiles received."),
    LINES("Chunks sent by the write pipeline, each of at most a bus line.");

    private final String meaning;

    Counter(String meaning) {
      this.meaning = meaning;
    }

    public int number() {
      return ordinal();
    }

    public int address(int tau) {
      return COUNTERS + tau * COUNTER_STRIDE + 4 * number();
    }

    public String meaning() {
      return meaning;
    }
  }
}
