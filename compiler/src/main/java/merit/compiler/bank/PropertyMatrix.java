package merit.compiler.bank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * The paper's hash property matrix H. Entry (r, i) says what happens to bit r of an address when
 * lane bit i is set: it never changes (0), always changes (1), or depends on the address (x).
 *
 * @param ones by row, the columns that hold 1
 * @param unknown by row, the columns that hold x
 */
public record PropertyMatrix(List<Integer> ones, List<Integer> unknown, int columns) {
  /** H for the lowest {@code rows} bits of plain addresses, where lane bit i adds c[i]. */
  public static PropertyMatrix of(int rows, int... c) {
    return of(new BankHash(rows, 0), c);
  }

  /** H for bank numbers: R X H, with the hash's matrices. */
  public static PropertyMatrix of(BankHash hash, int... c) {
    List<Integer> ones = new ArrayList<>();
    List<Integer> unknown = new ArrayList<>();
    for (int row = 0; row < hash.bankBits(); row++) {
      int rowOnes = 0;
      int rowUnknown = 0;
      for (int i = 0; i < c.length; i++) {
        // The hash of a bank bit is the XOR of address bits, and x absorbs the rest.
        int sources = hash.sourceBits(row);
        int lowest = Integer.lowestOneBit(c[i]);
        boolean varies = c[i] != 0 && (sources & -(lowest << 1)) != 0;
        rowUnknown |= varies ? 1 << i : 0;
        rowOnes |= !varies && (sources & lowest) != 0 ? 1 << i : 0;
      }
      ones.add(rowOnes);
      unknown.add(rowUnknown);
    }
    return new PropertyMatrix(ones, unknown, c.length);
  }

  /** Reads rows such as {@code "100", "x10", "xx1"}. */
  public static PropertyMatrix parse(String... rows) {
    return new PropertyMatrix(columnsWith('1', rows), columnsWith('x', rows), rows[0].length());
  }

  /** A binary matrix times this one, in ternary logic. Row r of the factor is a bit mask. */
  public PropertyMatrix premultiply(int... factorRows) {
    List<Integer> newOnes = new ArrayList<>();
    List<Integer> newUnknown = new ArrayList<>();
    for (int factor : factorRows) {
      int rowOnes = 0;
      int rowUnknown = 0;
      for (int row = 0; row < ones.size(); row++) {
        if ((factor >> row & 1) != 0) {
          rowOnes ^= ones.get(row);
          rowUnknown |= unknown.get(row);
        }
      }
      newOnes.add(rowOnes & ~rowUnknown);
      newUnknown.add(rowUnknown);
    }
    return new PropertyMatrix(newOnes, newUnknown, columns);
  }

  /** The paper's test: whether elimination reaches the identity, so that no two lanes conflict. */
  public boolean reducesToIdentity() {
    return separates(ones.size(), (1 << columns) - 1);
  }

  /**
   * Whether the butterfly routes. After its stage for bit i, lanes that differ only in bits 0 to i
   * share the nodes that bank bits 0 to i number, so each leading corner of H must reduce too. Lane
   * bits outside {@code moving} broadcast, and need no node of their own.
   */
  public boolean routes(int moving) {
    for (int bits = 1; bits <= columns; bits++) {
      if (!separates(bits, moving & ((1 << bits) - 1))) {
        return false;
      }
    }
    return true;
  }

  /** A row with no x and a single 1 tells its lane bit, whose column can then be struck out. */
  private boolean separates(int rows, int wanted) {
    int open = wanted;
    for (int before = -1; open != before; ) {
      before = open;
      for (int row = 0; row < rows; row++) {
        if ((unknown.get(row) & open) == 0 && Integer.bitCount(ones.get(row) & open) == 1) {
          open &= ~ones.get(row);
        }
      }
    }
    return open == 0;
  }

  private static List<Integer> columnsWith(char symbol, String... rows) {
    return Arrays.stream(rows)
        .map(
            row ->
                IntStream.range(0, row.length())
                    .map(i -> row.charAt(i) == symbol ? 1 << i : 0)
                    .sum())
        .toList();
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ");
    for (int row = 0; row < ones.size(); row++) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < columns; i++) {
        line.append(
            (unknown.get(row) >> i & 1) != 0 ? "x" : String.valueOf(ones.get(row) >> i & 1));
      }
      text.add(line);
    }
    return text.toString();
  }
}
