package merit.onnx.check;

/**
 * How far a tensor is off. Each value's error counts as a share of its own channel's range. For
 * places and truth values, both figures are the share of values that differ.
 *
 * @param sample the one with the largest error
 * @param values how many were compared
 */
public record OutputError(double largest, double rms, int sample, long values) {
  private static final double MOST_OF_16_BITS = 0.01;
  private static final double MOST_OF_8_BITS = 0.2;
  private static final double MOST_RMS_OF_8_BITS = 0.05;

  /** Fewer values than this have a mean square that says little more than their largest. */
  private static final int MANY = 32;

  /** Whether it is more than the rounding to 8 bits, or else to 16, explains. */
  public boolean isLarge(boolean bytes) {
    return bytes
        ? !(largest <= MOST_OF_8_BITS) || (values >= MANY && rms > MOST_RMS_OF_8_BITS)
        : !(largest <= MOST_OF_16_BITS);
  }
}
