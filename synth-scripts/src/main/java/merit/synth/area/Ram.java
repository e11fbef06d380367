package merit.synth.area;

import java.util.stream.IntStream;
import merit.hdl.blocks.Sram;

/** Some SRAMs of one shape. */
record Ram(int count, int words, int width) {
  private static final int BLOCK_BITS = 16 * 1024;
  private static final int LUT_WORDS = 32;
  private static final int TINY_BITS = 1024;

  double bits() {
    return (double) count * words * width;
  }

  double blockRams() {
    return words < Sram.BLOCK_RAM_WORDS ? 0 : blocks();
  }

  /** For the ECP5, Yosys puts smaller SRAMs in block RAM too, unless they are shallow or tiny. */
  double ecp5BlockRams() {
    return words > LUT_WORDS && words * width > TINY_BITS ? blocks() : blockRams();
  }

  /** In the best aspect ratio. From 9 bits on, a block's parity bits hold data too. */
  private double blocks() {
    return count
        * IntStream.of(1, 2, 4, 9, 18, 36)
            .mapToDouble(
                port ->
                    Math.ceil((double) width / port)
                        * Math.ceil((double) words * Integer.highestOneBit(port) / BLOCK_BITS))
            .min()
            .orElseThrow();
  }

  /** The columns of LUT RAM that it takes, if it is too small for block RAM. */
  double lutColumns() {
    return words < Sram.BLOCK_RAM_WORDS ? count * width * Math.ceil((double) words / LUT_WORDS) : 0;
  }
}
