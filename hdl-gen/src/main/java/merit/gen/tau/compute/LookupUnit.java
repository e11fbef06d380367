package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Limits;

/**
 * The table side of an interpolated lookup, for one lane of each group in turn. It clamps x, splits
 * it into entry number and fraction, and reads two neighbouring entries. The lane's MAC does the
 * rest.
 */
final class LookupUnit extends Component {
  private static final int LAST_ENTRY = Limits.MAX_TABLE_ENTRIES - 1;

  /** A cycle of a lookup is in the lanes' operand stage. */
  final Sig enable = input("enable", 1);

  final Sig shift = input("shift", bitsFor(Limits.LOOKUP_SHIFT));
  final List<Sig> table = inputs("table", Limits.MAX_TABLE_ENTRIES, 16);

  /** These two belong to the x of three enabled cycles ago. */
  final Sig rise = output("rise", 17);

  final Sig fraction = output("fraction", 15);

  /** Follows them by two cycles, into the accumulate stage. */
  final Sig entry = output("entry", 16);

  final Sig x;

  LookupUnit(BuildConfig build) {
    super("LookupUnit", "Finds the table entry, rise and fraction for an interpolated lookup.");
    x = input("x", build.accBits());
  }

  @Override
  protected void build() {
    int numberBits = log2(LAST_ENTRY);
    Sig taken = stage("taken_x", x);
    Sig whole = named("whole", taken.shiftRight(shift));
    Sig beyond = named("beyond", whole.from(numberBits).any());
    Sig inside = taken.msb().or(beyond).not();
    Sig clamped =
        mux(beyond, constant(LAST_ENTRY, numberBits + 1), whole.resize(numberBits))
            .onlyIf(taken.msb().not());
    Sig number = stage("split_number", clamped);
    Sig part = stage("split_fraction", taken.resize(15).and(lowMask(shift, 15)).onlyIf(inside));

    // Of two neighbours one is even and one is odd, so each multiplexer sees half the table.
    Sig even =
        select(
            "even",
            named("evenNumber", number.plus(1).from(1)),
            each(LAST_ENTRY / 2 + 1, i -> table.get(2 * i)));
    Sig odd =
        select(
            "odd", number.bits(1, numberBits - 1), each(LAST_ENTRY / 2, i -> table.get(2 * i + 1)));
    Sig low = named("low", mux(number.bit(0), odd, even));
    Sig high = named("high", mux(number.bit(0), even, odd));
    rise.set(stage("found_rise", high.resizeSigned(17).minus(low.resizeSigned(17))));
    fraction.set(stage("found_fraction", part));
    entry.set(delayed("accumulate_entry", delayed("combine_entry", stage("found_entry", low))));
  }

  private Sig stage(String name, Sig value) {
    return gated(held(name, enable, value));
  }
}
