package merit.hdl.blocks;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.pack;
import static merit.hdl.core.Logic.shifted;
import static merit.hdl.core.Logic.sum;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/** A signed a * b + c in 32 bits, with no register. */
public final class MultiplyAdd extends Component {
  public static final int FACTOR_BITS = 16;
  private static final int RESULT_BITS = 2 * FACTOR_BITS;

  public final Sig a = input("a", FACTOR_BITS + 1, "A factor that may be an unsigned half word.");
  public final Sig b = input("b", FACTOR_BITS, "The other factor.");
  public final Sig c = input("c", FACTOR_BITS, "The addend.");
  public final Sig result = output("result", RESULT_BITS, "a * b + c.");

  private final boolean asRows;

  /** With {@code asRows} it is Booth's partial products, and otherwise an operator. */
  public MultiplyAdd(boolean asRows) {
    super(asRows ? "BoothMultiplyAdd" : "MultiplyAdd", "Signed multiplier with an addend.");
    this.asRows = asRows;
  }

  @Override
  protected void build() {
    result.set(
        asRows
            ? sum(rows(), RESULT_BITS)
            : named("product", a.timesSigned(b))
                .resize(RESULT_BITS)
                .plus(c.resizeSigned(RESULT_BITS)));
  }

  /** Each row's sign is inverted in place of being extended, and one constant makes up for all. */
  private List<Sig> rows() {
    int rowBits = a.width() + 1;
    Sig digits = named("digits", shifted(b, 1));
    List<Sig> rows = new ArrayList<>(List.of(offset(c)));
    List<Sig> increments = new ArrayList<>();
    long offsets = 1L << (c.width() - 1);
    for (int low = 0; low < b.width(); low += 2) {
      Sig digit = digits.bits(low, 3);
      Sig once = named("once" + low, digit.bit(0).xor(digit.bit(1)));
      Sig twice = named("twice" + low, digit.bit(2).xor(digit.bit(1)).andNot(once));
      Sig magnitude = a.resizeSigned(rowBits).onlyIf(once).or(shifted(a, 1).onlyIf(twice));
      Sig row = named("row" + low, magnitude.xor(digit.msb().repeat(rowBits)));
      rows.add(shifted(offset(row), low));
      increments.add(digit.msb().resize(2));
      offsets += 1L << (low + rowBits - 1);
    }
    rows.add(pack(increments));
    rows.add(constant(-offsets, RESULT_BITS));
    return rows;
  }

  private static Sig offset(Sig signed) {
    return concat(signed.msb().not(), signed.resize(signed.width() - 1));
  }
}
