package merit.onnx.fixed;

import merit.onnx.layer.Field;
import merit.onnx.layer.Target;

/** Chooses scales that are powers of two, so that a shift can change between them. */
record Format(Target target) {
  /** Room in a stored tensor for data beyond the calibration's. Past it, a store saturates. */
  static final double STORE_HEADROOM = 1.5;

  /** Channels that differ by less than this share a scale, which costs the smallest four bits. */
  private static final double SHARED_SPREAD = 16;

  int bits() {
    return target.accBits();
  }

  boolean isWide() {
    return target.isWide();
  }

  int largest() {
    return Integer.MAX_VALUE >> (Integer.SIZE - bits());
  }

  /** An accumulator wraps where a store would saturate, so it gets more room: 2 to 32 times. */
  double guard() {
    return 2 << ((bits() - Short.SIZE) / 4);
  }

  /** Whether the rounding of each product adds up to something that a 16-bit result shows. */
  boolean losesInSums() {
    return bits() < 28;
  }

  /** The finest scale at which the peak fits. Nothing is known of all zeros: assume 1. */
  static double scale(double peak, int bits) {
    double known = peak == 0 ? 1 : Math.max(peak, 1e-30);
    return Math.scalb(1.0, -Math.getExponent(((1L << (bits - 1)) - 1) / known));
  }

  /** The same for each point, or one for all if they are alike. */
  Field scale(Field peaks, int bits) {
    double top = peaks.max();
    Field known = peaks.map(peak -> peak == 0 ? top : peak);
    return isWide() && known.min() * SHARED_SPREAD < top
        ? known.map(peak -> scale(peak, bits))
        : Field.of(scale(top, bits));
  }

  /** For each point, the right shift after which codes of this size fit the accumulator. */
  Field shifts(Field codes) {
    return codes.map(size -> size <= largest() ? 0 : Math.getExponent(scale(size, bits())));
  }

  static boolean isPowerOfTwo(Field field) {
    return field.is(Math.scalb(1.0, Math.getExponent(field.max())));
  }
}
