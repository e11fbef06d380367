package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.min;
import static merit.hdl.core.Logic.mux;

import merit.gen.link.DescriptorArray;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Widths;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.kernel.Limits;

/**
 * The table side of a lookup, for one lane of each group in turn. It clamps x, splits it into entry
 * number and fraction, and reads two neighbouring entries. The lane's multiplier does the rest.
 */
final class LookupUnit extends Component {
  private static final int NUMBER_BITS = log2(Limits.MAX_INDEXED_ENTRIES);

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig enable = input("enable", 1, "A phase of a lookup is in the lanes' operand stage.");
  final Sig active = input("active", 1, "The lookup has begun, and has more phases to come.");
  final Sig table = input("tableNumber", 1, "The table.");
  final Sig lastEntry = input("lastEntry", NUMBER_BITS, "Its entries - 1.");
  final Sig shift =
      input("shift", bitsFor(Limits.LOOKUP_SHIFT), "Entries lie 2 to this power apart.");
  final Sig rise =
      output(
          "rise",
          Widths.ELEMENT,
          "For the x of three enabled cycles ago: the rise to the next entry.");
  final Sig fraction = output("fraction", Limits.LOOKUP_SHIFT, "How far that x is past its entry.");
  final Sig entry =
      output("entry", Widths.HALF, "Two cycles later, in the accumulate stage: the entry.");
  final Sig x;

  private final int rows;

  LookupUnit(BuildConfig build) {
    super("LookupUnit", "Finds the table entry, rise and fraction for a lookup.");
    rows = build.get(Feature.TABLES) * Layout.TABLE_WORDS;
    x = input("x", build.accBits(), "The value to look up.");
  }

  @Override
  protected void build() {
    Sig taken = stage("taken_x", x);
    Sig whole = named("whole", taken.shiftRight(shift));
    Sig inside = named("isInside", taken.msb().not());
    Sig clamped = named("clamped", min(whole, lastEntry).resize(NUMBER_BITS).onlyIf(inside));
    Sig number = stage("split_number", clamped);
    Sig part =
        stage(
            "split_fraction",
            taken.resize(fraction.width()).and(lowMask(shift, fraction.width())).onlyIf(inside));

    // Of two neighbours one is even and one is odd, so each SRAM holds half the table. They are
    // read in every cycle, so that their data is there however long a phase waits.
    Sig asked = named("asked", mux(enable, clamped, number));
    Sig even = half("even", asked.from(1).plus(asked.bit(0)), 0);
    Sig odd = half("odd", asked.from(1), 1);
    Sig low = named("low", mux(number.bit(0), odd, even));
    Sig high = named("high", mux(number.bit(0), even, odd));
    rise.set(
        stage("found_rise", high.resizeSigned(rise.width()).minus(low.resizeSigned(rise.width()))));
    fraction.set(stage("found_fraction", part));
    entry.set(delayed("accumulate_entry", delayed("combine_entry", stage("found_entry", low))));
  }

  private Sig half(String name, Sig row, int parity) {
    Sig data = descriptor.data.bits(parity * Widths.HALF, Widths.HALF);
    return DescriptorArray.read(
        name,
        rows,
        active,
        named(name + "_row", concat(table, row)),
        descriptor.hits(Layout.TABLES, rows),
        descriptor.word,
        data);
  }

  private Sig stage(String name, Sig value) {
    return gated(held(name, enable, value));
  }
}
