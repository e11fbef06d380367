package merit.gen.tau.dense;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * The dense products. Each read pipeline delivers a few rows of 8-bit terms, and fixed wires give
 * lane (i, j) the dot product of row i of one and row j of the other. The rows arrive in the lanes'
 * operand stage, and the sums are there in their accumulate stage.
 */
public final class DotArray extends Component {
  public final Sig signed =
      input("isSigned", Layout.PIPELINES, "By read pipeline: its bytes are signed.");
  public final Sig transposed =
      input("transposed", 1, "The low lane bits pick pipeline 1's row, not pipeline 0's.");
  public final Sig byColumn =
      input("byColumn", 1, "Pipeline 0 delivers term after term, not row after row.");
  public final Sig terms;
  public final List<Sig> rows;
  public final List<Sig> sums;

  private final BuildConfig build;

  public DotArray(BuildConfig build) {
    super("DotArray", "Sums several 8-bit products for every lane in each cycle.");
    this.build = build;
    terms = input("terms", build.terms(), "The terms that count. With none, every sum is zero.");
    rows =
        each(
            Layout.PIPELINES,
            p ->
                input(
                    "rows" + p,
                    (Byte.SIZE * build.terms()) << build.dotRowBits(p),
                    "That pipeline's bytes, row after row."));
    sums =
        outputs(
            "sums", build.lanes(), sumBits(build), "Two cycles later: each lane's sum, signed.");
  }

  public static int sumBits(BuildConfig build) {
    return Products.PRODUCT_BITS + log2(build.terms());
  }

  @Override
  protected void build() {
    List<List<List<Sig>>> bytes = List.of(bytes(inRows(rows.get(0))), bytes(rows.get(1)));
    Products products =
        switch (build.mapping()) {
          case GENERIC -> new PlainProducts();
          case CELLS -> new SharedMultiples();
          case DSP48 -> new PairedProducts();
        };
    List<Sig> plain =
        products.sums(
            new Products.Rows(bytes.get(0), signed.bit(0), terms),
            new Products.Rows(bytes.get(1), signed.bit(1), terms));
    int count0 = bytes.get(0).size();
    int count1 = bytes.get(1).size();
    if (count0 == count1) {
      // The compiler swaps the pipelines instead.
      ignore(transposed);
      connect(sums, plain);
      return;
    }
    connect(
        sums,
        each(
            sums.size(),
            n -> mux(transposed, plain.get(n % count1 * count0 + n / count1), plain.get(n))));
  }

  private List<List<Sig>> bytes(Sig all) {
    return all.split(Byte.SIZE * build.terms()).stream().map(row -> row.split(Byte.SIZE)).toList();
  }

  private Sig inRows(Sig all) {
    if (!build.takesColumns()) {
      ignore(byColumn);
      return all;
    }
    List<Sig> bytes = all.split(Byte.SIZE);
    int length = build.terms();
    int count = bytes.size() / length;
    return named(
        "inRows",
        mux(
            byColumn,
            pack(each(bytes.size(), n -> bytes.get(n % length * count + n / length))),
            all));
  }
}
