package merit.onnx.layer;

import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/**
 * The arithmetic that a model is compiled for.
 *
 * @param rescales whether the build has the instruction of that name
 * @param quantizes whether float tensors get 8 bits, not 16
 */
public record Target(int accBits, boolean rescales, boolean quantizes) {
  /** The narrowest accumulator that holds sums of 8-bit products. */
  public static final int WIDE_BITS = 24;

  public Target(int accBits, boolean quantizes) {
    this(accBits, true, quantizes);
  }

  public static Target of(BuildConfig build, boolean quantizes) {
    return new Target(build.accBits(), build.has(Feature.RESCALE), quantizes);
  }

  /**
   * Whether kernels may use element types, {@code rescale}, taps and {@code T[e]}. Other builds are
   * narrow, and get 16-bit tensors with one binary point each.
   */
  public boolean isWide() {
    return accBits >= WIDE_BITS && rescales;
  }
}
