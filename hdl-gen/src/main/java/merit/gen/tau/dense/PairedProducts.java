package merit.gen.tau.dense;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;
import static merit.hdl.core.Logic.shifted;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/**
 * Two products in each 25 x 18 multiplier. The terms of two rows sit 16 bits apart in one factor,
 * and share the other. A product of two bytes spans less than 2^16 whatever their signs, so with an
 * offset that makes the lower one positive, neither disturbs the other.
 */
final class PairedProducts implements Products {
  private static final int FIELD_BITS = 2 * Byte.SIZE;
  private static final int PAIR_BITS = FIELD_BITS + TERM_BITS;

  private static final class DotPair extends Component {
    final Sig anySigned = input("anySigned", 1, "A product can be negative.");
    final List<Sig> pairs;
    final List<Sig> right;
    final List<Sig> sums;

    DotPair(int terms) {
      super("DotPair", "Two lanes' dot products, with one multiplier for each term.");
      pairs = inputs("pairs", terms, PAIR_BITS, "A term of one row + 65536 * that of the next.");
      right = inputs("right", terms, TERM_BITS, "The row of signed terms that both meet.");
      sums = outputs("sums", 2, PRODUCT_BITS + log2(terms), "A cycle later: the two sums.");
    }

    @Override
    protected void build() {
      List<Sig> both =
          named(
              "both",
              each(
                  pairs.size(),
                  t ->
                      named("product" + t, pairs.get(t).timesSigned(right.get(t)))
                          .plus(shifted(anySigned, FIELD_BITS - 1))));
      Sig lower = Products.signedTree("lower", both.stream().map(this::withoutOffset).toList());
      Sig upper =
          Products.signedTree(
              "upper", both.stream().map(p -> p.bits(FIELD_BITS, PRODUCT_BITS)).toList());
      connect(
          sums, List.of(delayed("accumulate_lower", lower), delayed("accumulate_upper", upper)));
    }

    private Sig withoutOffset(Sig both) {
      Sig top = both.bit(FIELD_BITS - 1);
      return concat(anySigned.andNot(top), top.xor(anySigned), both.resize(FIELD_BITS - 1));
    }
  }

  @Override
  public List<Sig> sums(Rows first, Rows second) {
    Sig anySigned = delayed("combine_anySigned", first.signed().or(second.signed()));
    List<Sig> pairs =
        each(
            first.count() / 2,
            p -> delayed("combine_pairs" + p, pack(each(first.length(), t -> pair(first, p, t)))));
    List<Sig> rights = PlainProducts.registered("combine_right", second);
    List<Sig> sums = new ArrayList<>();
    for (int n = 0; n < pairs.size() * second.count(); n++) {
      DotPair dots = instance("dots" + n, () -> new DotPair(first.length()));
      dots.anySigned.set(anySigned);
      connect(dots.pairs, pairs.get(n % pairs.size()).split(PAIR_BITS));
      connect(dots.right, rights.get(n / pairs.size()).split(TERM_BITS));
      sums.addAll(dots.sums);
    }
    return sums;
  }

  /** A negative lower term borrows one from the upper. */
  private static Sig pair(Rows rows, int pair, int term) {
    Sig lower = named("lower" + pair + "_" + term, rows.termOrZero(2 * pair, term));
    return concat(
        rows.termOrZero(2 * pair + 1, term).minus(lower.msb()), lower.resizeSigned(FIELD_BITS));
  }
}
