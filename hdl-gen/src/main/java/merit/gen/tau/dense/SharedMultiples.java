package merit.gen.tau.dense;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;
import static merit.hdl.core.Logic.shifted;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import merit.hdl.blocks.CarrySave;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;

/**
 * Products as sums of rows, for standard cells. One operand is cut into four 2-bit digits, and each
 * digit picks 0, 1, 2 or 3 times the other. Those multiples are made once for all the lanes that
 * share the operand, so a product costs 40 adder cells in place of 64 and more.
 */
final class SharedMultiples implements Products {
  private static final int DIGITS = Byte.SIZE / 2;
  private static final int CHOICES = 3;
  private static final int MULTIPLE_BITS = Byte.SIZE + 2;

  /** The multiples of each term in a row. The top digit of a signed byte is 0, 1, -2 or -1. */
  private static final class Multiples extends Bundle {
    final List<Sig> once;
    final List<Sig> thrice;
    final List<Sig> topHalfOfTwo;
    final List<Sig> topThree;

    Multiples(int terms) {
      once = fields("once", terms, TERM_BITS, "Each term.");
      thrice = fields("thrice", terms, MULTIPLE_BITS, "Three times it.");
      topHalfOfTwo =
          fields("topHalfOfTwo", terms, TERM_BITS, "Half of what a top digit of 2 picks.");
      topThree = fields("topThree", terms, MULTIPLE_BITS, "What a top digit of 3 picks.");
    }
  }

  private static final class DigitDot extends Component {
    final Sig signed = input("isSigned", 1, "Operand stage: the multiples will have a sign.");
    final Sig topSigned = input("topSigned", 1, "Operand stage: those for the top digit will.");
    final List<Sig> picks;
    final Multiples multiples;
    final Sig sum;

    DigitDot(int terms) {
      super("DigitDot", "One lane's dot product, from shared multiples.");
      picks =
          inputs("picks", terms, DIGITS * CHOICES, "For each digit of a term: it is 1, 2 or 3.");
      multiples = input("multiples", new Multiples(terms));
      sum = output("sum", PRODUCT_BITS + log2(terms), "A cycle later: the sum of the products.");
    }

    /**
     * The one carry chain comes after the registers, while the lane's shifter has nothing to do.
     */
    @Override
    protected void build() {
      Sig low = delayed("combine_signed", signed);
      Sig top = delayed("combine_topSigned", topSigned);
      List<CarrySave.Row> rows = new ArrayList<>(List.of(offset(low, top)));
      for (int term = 0; term < picks.size(); term++) {
        for (int digit = 0; digit < DIGITS; digit++) {
          rows.add(new CarrySave.Row(row(term, digit, digit == DIGITS - 1 ? top : low), 2 * digit));
        }
      }
      List<Sig> parts = CarrySave.reduce("level", rows, sum.width());
      sum.set(
          delayed("accumulate_sums", parts.get(0))
              .plus(delayed("accumulate_carries", parts.get(1))));
    }

    /** What undoes the inverted signs of all rows. */
    private CarrySave.Row offset(Sig lowSigned, Sig topIsSigned) {
      int low = MULTIPLE_BITS - 1 + log2(picks.size());
      int width = sum.width() - low;
      long top = 1L << (2 * (DIGITS - 1));
      long all = IntStream.range(0, DIGITS).mapToLong(digit -> top >> (2 * digit)).sum();
      return new CarrySave.Row(
          named(
              "offset",
              mux(lowSigned, constant(-all, width), constant(-top, width).onlyIf(topIsSigned))),
          low);
    }

    /** A sign is inverted in place of being extended. */
    private Sig row(int term, int digit, Sig hasSign) {
      boolean isTop = digit == DIGITS - 1;
      Sig pick = picks.get(term).bits(CHOICES * digit, CHOICES);
      Sig once = multiples.once.get(term);
      Sig row =
          named(
              "row" + term + "_" + digit,
              anyOf(
                  List.of(
                      once.resizeSigned(MULTIPLE_BITS).onlyIf(pick.bit(0)),
                      shifted(isTop ? multiples.topHalfOfTwo.get(term) : once, 1)
                          .onlyIf(pick.bit(1)),
                      (isTop ? multiples.topThree : multiples.thrice)
                          .get(term)
                          .onlyIf(pick.bit(2)))));
      return named(
          "unsigned" + term + "_" + digit,
          concat(row.msb().xor(hasSign), row.resize(MULTIPLE_BITS - 1)));
    }
  }

  @Override
  public List<Sig> sums(Rows first, Rows second) {
    Sig topSigned = named("topSigned", first.signed().or(second.signed()));
    List<Sig> picks = each(first.count(), row -> picks(first, row));
    List<Multiples> multiples = each(second.count(), row -> multiples(second, row, first.signed()));
    return each(
        first.count() * second.count(),
        n -> {
          DigitDot dot = instance("dot" + n, () -> new DigitDot(first.length()));
          dot.signed.set(second.signed());
          dot.topSigned.set(topSigned);
          connect(dot.picks, picks.get(n % first.count()).split(DIGITS * CHOICES));
          dot.multiples.set(multiples.get(n / first.count()));
          return dot.sum;
        });
  }

  private static Sig picks(Rows rows, int row) {
    List<Sig> bytes =
        each(rows.length(), t -> rows.bytes().get(row).get(t).onlyIf(rows.terms().bit(t)));
    List<Sig> digits = delayed("combine_digits" + row, pack(bytes)).split(2);
    return named(
        "picks" + row,
        pack(
            digits.stream()
                .flatMap(digit -> each(CHOICES, c -> digit.is(c + 1L)).stream())
                .toList()));
  }

  private static Multiples multiples(Rows rows, int row, Sig digitsSigned) {
    List<Sig> once = named("once" + row + "_", each(rows.length(), t -> rows.signedByte(row, t)));
    List<Sig> thrice =
        named(
            "thrice" + row + "_",
            once.stream().map(x -> x.resizeSigned(MULTIPLE_BITS).plus(shifted(x, 1))).toList());
    List<Sig> top =
        named(
            "top" + row + "_",
            once.stream()
                .map(x -> x.xor(digitsSigned.repeat(TERM_BITS)).plus(digitsSigned))
                .toList());
    Multiples multiples = reg("combine_row" + row, new Multiples(rows.length()));
    connect(multiples.once, once);
    connect(multiples.thrice, thrice);
    connect(multiples.topHalfOfTwo, top);
    connect(
        multiples.topThree,
        each(
            top.size(),
            t -> mux(digitsSigned, top.get(t).resizeSigned(MULTIPLE_BITS), thrice.get(t))));
    return multiples;
  }
}
