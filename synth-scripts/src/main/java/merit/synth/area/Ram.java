package merit.synth.area;

import java.util.stream.IntStream;
import merit.hdl.blocks.Sram;

/** Some SRAMs of one shape. */
record Ram(int count, int words, int width) {
  private static final int BLOCK_BITS = 16 * 1024;
  private static final int LUT_WORDS = 32;

  double bits() {
    return (double) count * words * width;
  }

  /** In the best aspect ratio. From 9 bits on, a block's parity bits hold data too. */
  double blockRams() {
    if (words < Sram.BLOCK_RAM_WORDS) {
      return 0;
    }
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
