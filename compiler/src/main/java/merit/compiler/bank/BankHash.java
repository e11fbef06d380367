package merit.compiler.bank;

/**
 * From a buffer address to its bank. The lowest k bits of the row are XORed into the lowest k bits
 * of the position in the row, and the result is rotated right by k. That spreads a stride of 2^k
 * over all banks, and every row still has one word in each.
 */
public record BankHash(int bankBits, int k) {
  public int bank(int address) {
    int bank = 0;
    for (int bit = 0; bit < bankBits; bit++) {
      bank |= (Integer.bitCount(address & sourceBits(bit)) & 1) << bit;
    }
    return bank;
  }

  /** The address bits whose XOR is one bit of the bank: a row of the paper's R X. */
  int sourceBits(int bankBit) {
    int position = (bankBit + k) % bankBits;
    return 1 << position | (position < k ? 1 << (bankBits + position) : 0);
  }

  /**
   * Whether every lane gets its word in one cycle, at any base address, when lane bit i adds {@code
   * bytes[i]} to a byte address.
   */
  public boolean routes(int wordBytes, int[] bytes) {
    int[] c = new int[bytes.length];
    int lastFraction = -1;
    for (int i = 0; i < c.length; i++) {
      c[i] = bytes[i] / wordBytes;
      lastFraction = bytes[i] % wordBytes == 0 ? lastFraction : i;
    }
    if (lastFraction < 0 && passesMatrix(c)) {
      return true;
    }
    // Lanes that overlap, such as c = (1, 1, 2), or that share words, have no H that reduces. But
    // while the lowest n lane bits stay within 2^n words, they read a part of what (1, 2, 4 ...)
    // would.
    long window = 0;
    for (int i = 0; i < c.length; i++) {
      window += Math.abs(bytes[i]);
      c[i] = 1 << i;
      if (window > ((2L << i) - 1) * wordBytes) {
        break;
      } else if (bytes[i] != 0 && i >= lastFraction && passesMatrix(c)) {
        return true;
      }
    }
    return false;
  }

  /** The test of the property matrix alone, for the lane bits that do not broadcast. */
  public boolean passesMatrix(int[] c) {
    int moving = 0;
    for (int i = 0; i < c.length; i++) {
      moving |= c[i] != 0 ? 1 << i : 0;
    }
    return PropertyMatrix.of(this, c).routes(moving);
  }
}
