package merit.ref.contract;

/** A run of bits in one 32-bit word of the descriptor, of a register or of an instruction. */
public record Field(String name, int word, int low, int width, String meaning) {
  /** The value at this field's place in its word. A negative value is two's complement. */
  public int place(long value) {
    if (value >= 1L << width || value < -(1L << (width - 1))) {
      throw new IllegalArgumentException(value + " does not fit the " + width + " bits of " + name);
    }
    return (int) (modulo(value) << low);
  }

  /** The low bits of a value, for fields that the hardware adds modulo their width. */
  public long modulo(long value) {
    return value & ((1L << width) - 1);
  }

  public long extract(int wordValue) {
    return modulo(wordValue >>> low);
  }
}
