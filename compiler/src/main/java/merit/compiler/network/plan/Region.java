package merit.compiler.network.plan;

import merit.compiler.network.DramLayout;
import merit.compiler.network.FlowTensor;

/**
 * Bytes that lie together, and that a kernel sees as one of its tensors.
 *
 * @param offset from the start of the tensor
 * @param strip the strip whose rows of an inner tensor these are, packed and apart from the rest of
 *     it; or {@link #OF_THE_WHOLE}
 */
record Region(FlowTensor tensor, long offset, long bytes, int strip) {
  static final int OF_THE_WHOLE = -1;

  static Region whole(FlowTensor tensor) {
    return new Region(tensor, 0, tensor.bytes(), OF_THE_WHOLE);
  }

  boolean isStrip() {
    return strip != OF_THE_WHOLE;
  }

  /** What this is a part of, and has a place with. */
  Region home() {
    return isStrip() ? this : whole(tensor);
  }

  /** What it takes of the shared SRAM, where it lies in its lines as it would in DRAM. */
  int room() {
    return (int) DramLayout.aligned(offset % DramLayout.ALIGNMENT + bytes);
  }
}
