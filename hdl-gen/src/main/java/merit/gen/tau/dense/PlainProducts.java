package merit.gen.tau.dense;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/** A multiplication operator for each term, for the synthesis tool to map. */
final class PlainProducts implements Products {
  private static final class Dot extends Component {
    final List<Sig> left;
    final List<Sig> right;
    final Sig sum;

    Dot(int terms) {
      super("Dot", "One lane's dot product.");
      left = inputs("left", terms, TERM_BITS, "One row of signed terms.");
      right = inputs("right", terms, TERM_BITS, "The other.");
      sum = output("sum", PRODUCT_BITS + log2(terms), "A cycle later: the sum of their products.");
    }

    @Override
    protected void build() {
      List<Sig> products =
          named("product", each(left.size(), t -> left.get(t).timesSigned(right.get(t))));
      sum.set(
          delayed(
              "accumulate_sum",
              Products.signedTree(
                  "sums", products.stream().map(p -> p.resize(PRODUCT_BITS)).toList())));
    }
  }

  @Override
  public List<Sig> sums(Rows first, Rows second) {
    List<Sig> lefts = registered("combine_left", first);
    List<Sig> rights = registered("combine_right", second);
    return each(
        first.count() * second.count(),
        n -> {
          Dot dot = instance("dot" + n, () -> new Dot(first.length()));
          connect(dot.left, lefts.get(n % first.count()).split(TERM_BITS));
          connect(dot.right, rights.get(n / first.count()).split(TERM_BITS));
          return dot.sum;
        });
  }

  static List<Sig> registered(String name, Rows rows) {
    return each(
        rows.count(),
        r -> delayed(name + r, pack(each(rows.length(), t -> rows.termOrZero(r, t)))));
  }
}
