package merit.ref.tensor;

import java.util.Locale;

/** What a tensor holds. In memory, elements are packed and little-endian. */
public enum ElementType {
  INT8(Byte.BYTES, Byte.MIN_VALUE, Byte.MAX_VALUE),
  UINT8(Byte.BYTES, 0, 255),
  INT16(Short.BYTES, Short.MIN_VALUE, Short.MAX_VALUE),
  INT32(Integer.BYTES, Integer.MIN_VALUE, Integer.MAX_VALUE);

  private final int bytes;
  private final int min;
  private final int max;

  ElementType(int bytes, int min, int max) {
    this.bytes = bytes;
    this.min = min;
    this.max = max;
  }

  public int bytes() {
    return bytes;
  }

  public int log2Bytes() {
    return Integer.numberOfTrailingZeros(bytes);
  }

  /** What a tensor's address is a multiple of. */
  public int alignment() {
    return Math.max(Short.BYTES, bytes);
  }

  public int bits() {
    return Byte.SIZE * bytes;
  }

  /** The bits of a signed number that holds every value. */
  public int signedBits() {
    return isSigned() ? bits() : bits() + 1;
  }

  public boolean isSigned() {
    return min < 0;
  }

  public int min() {
    return min;
  }

  public int max() {
    return max;
  }

  public boolean holds(long value) {
    return min <= value && value <= max;
  }

  /** The nearest value of this type: what a store writes. */
  public int saturate(long value) {
    return (int) Math.max(min, Math.min(max, value));
  }

  /** For messages: {@code uint8 (0 to 255)}. */
  public String withRange() {
    return this + " (" + min + " to " + max + ")";
  }

  /** The name in a kernel, which is NumPy's too. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
