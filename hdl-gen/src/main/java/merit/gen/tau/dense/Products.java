package merit.gen.tau.dense;

import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;

import java.util.List;
import merit.hdl.core.Sig;

/** A way to build the dot products of all pairs of rows, with two stages of registers. */
interface Products {
  /** A byte of either kind, with a sign, and the product of two. */
  int TERM_BITS = Byte.SIZE + 1;

  int PRODUCT_BITS = 2 * Byte.SIZE + 1;

  /**
   * What one read pipeline delivers.
   *
   * @param terms the places in a row that count
   */
  record Rows(List<List<Sig>> bytes, Sig signed, Sig terms) {
    int count() {
      return bytes.size();
    }

    int length() {
      return terms.width();
    }

    /** A term with its sign, whether or not it counts. */
    Sig signedByte(int row, int term) {
      Sig value = bytes.get(row).get(term);
      return concat(value.msb().and(signed), value);
    }

    Sig termOrZero(int row, int term) {
      return signedByte(row, term).onlyIf(terms.bit(term));
    }
  }

  /** The signed sums, that of rows i and j at {@code j * first.count() + i}. */
  List<Sig> sums(Rows first, Rows second);

  /** Adds signed values in pairs, each sum one bit wider. */
  static Sig signedTree(String name, List<Sig> values) {
    List<Sig> level = values;
    while (level.size() > 1) {
      List<Sig> from = level;
      int width = from.get(0).width() + 1;
      level =
          named(
              name + from.size() / 2 + "_",
              each(
                  from.size() / 2,
                  n ->
                      from.get(2 * n)
                          .resizeSigned(width)
                          .plus(from.get(2 * n + 1).resizeSigned(width))));
    }
    return level.get(0);
  }
}
