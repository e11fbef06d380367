package merit.compiler.bank;

import java.util.Arrays;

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

  /** Whether every lane gets its word in one cycle, at any base address, when bit i adds c[i]. */
  public boolean routes(int... c) {
    if (passesMatrix(c)) {
      return true;
    }
    // Lanes that overlap, such as c = (1, 1, 2), have no H that reduces. But while the lowest n
    // lane
    // bits stay within 2^n words, they read a part of what c = (1, 2, 4 ...) would.
    int[] widened = c.clone();
    long window = 0;
    for (int i = 0; i < c.length; i++) {
      window += Math.abs(c[i]);
      widened[i] = 1 << i;
      if (window >= 2L << i) {
        break;
      } else if (c[i] != 0 && !Arrays.equals(widened, c) && passesMatrix(widened)) {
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
