package merit.onnx.layer;

import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/**
 * What a model is compiled for.
 *
 * @param quantizes whether float tensors get 8 bits, not 16
 */
public record Target(BuildConfig build, boolean quantizes) {
  /** The narrowest accumulator that holds sums of 8-bit products. */
  public static final int WIDE_BITS = 24;

  public Target(int accBits, boolean quantizes) {
    this(BuildConfig.builder().accBits(accBits).build(), quantizes);
  }

  /** All that a model's layers depend on. Builds that agree in this get the same ones. */
  public static List<Object> layerTraits(BuildConfig build) {
    return List.of(
        build.accBits(),
        build.get(Feature.RESCALE),
        ChannelBlocks.longestWhole(build),
        ChannelBlocks.traits(build));
  }

  public int accBits() {
    return build.accBits();
  }

  /**
   * Whether kernels may use element types, {@code rescale}, taps and {@code T[e]}. Other builds are
   * narrow, and get 16-bit tensors with one binary point each.
   */
  public boolean isWide() {
    return accBits() >= WIDE_BITS && build.has(Feature.RESCALE);
  }
}
