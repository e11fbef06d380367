package merit.onnx.fixed;

/**
 * Chooses binary points. A value with f fraction bits is the integer that is 2^f times as large; f
 * may be negative.
 */
public record Format(int accBits) {
  /** Room in a stored tensor for data beyond the calibration's. Past it, a store saturates. */
  private static final double STORE_HEADROOM = 1.5;

  static int forConstant(double peak) {
    return fraction(peak, Short.SIZE);
  }

  static int forTensor(double peak) {
    return fraction(peak * STORE_HEADROOM, Short.SIZE);
  }

  /** An accumulator wraps where a store would saturate, so it gets more room: 2 to 32 times. */
  int forAccumulator(double peak) {
    return fraction(peak, accBits - guardBits());
  }

  /** For a computed value that goes into the 16-bit multiplier. */
  int forFactor(double peak) {
    return fraction(peak, Short.SIZE - Math.min(2, guardBits()));
  }

  /** Whether the rounding of each product adds up to something that a 16-bit result shows. */
  boolean isNarrow() {
    return accBits < 28;
  }

  long largest() {
    return (1L << (accBits - 1)) - 1;
  }

  private int guardBits() {
    return 1 + (accBits - Short.SIZE) / 4;
  }

  /** The most fraction bits with which the peak fits. Nothing is known of all zeros: assume 1. */
  private static int fraction(double peak, int bits) {
    return Math.getExponent(((1L << (bits - 1)) - 1) / (peak == 0 ? 1 : Math.max(peak, 1e-30)));
  }

  public static double scale(double value, int fraction) {
    return Math.rint(Math.scalb(value, fraction));
  }

  public static short toShort(double value, int fraction) {
    return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, scale(value, fraction)));
  }
}
