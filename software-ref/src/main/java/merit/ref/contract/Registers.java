package merit.ref.contract;

import java.util.List;

/** The map of the AXI4-Lite control port. Addresses are in bytes, and accesses are whole words. */
@SuppressWarnings("EnumOrdinal") // The order of each enum is the hardware's numbering.
public final class Registers {
  public static final int ADDRESS_BITS = 13;

  /** "MRTZ" in ASCII. */
  public static final int ID_VALUE = 0x4D52545A;

  /** Counter k of TAU t is at {@code COUNTERS + t * COUNTER_STRIDE + 4 * k}. */
  public static final int COUNTERS = 0x800;

  public static final int COUNTER_STRIDE = 0x40;

  /** Descriptor word n is at {@code DESCRIPTOR + 4 * n}. It is write-only. */
  public static final int DESCRIPTOR = 0x1000;

  /** The registers that hold the words of the {@link Signature}. */
  public static final List<Register> BUILD =
      List.of(Register.BUILD, Register.BUILD1, Register.BUILD2);

  private Registers() {}

  /** The registers, one word apart from address 0. Only CONTROL can be written. */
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
    BUILD2("Its shared SRAM, and room for more options.");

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
    ACKNOWLEDGE("Clear DONE, and with it the interrupt.");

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
    BUSY("A kernel is running."),
    DONE("The last start has ended, well or not. The interrupt is this bit."),
    WRONG_BUILD("The descriptor is missing or is for another build, so nothing ran."),
    READ_ERROR("A read got an error response, and the run stopped."),
    WRITE_ERROR("A write got an error response, and the run stopped."),
    ABORTED("ABORT stopped the run."),
    REFUSED_WRITE("A descriptor write, START or CLEAR came during the run, and was ignored."),
    RESET("Nothing has been started since the last reset. Load the descriptor again.");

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

  /** Each TAU's 32-bit counters, cleared by START. Cycles that none of them claims are idle. */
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
    LINES("Bus lines sent by the write pipeline.");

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
