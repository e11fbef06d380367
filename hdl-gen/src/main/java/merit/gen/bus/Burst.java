package merit.gen.bus;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Logic.log2;

import merit.gen.link.Widths;
import merit.hdl.blocks.Axi4;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;

/** Up to 16 neighbouring bus lines, at one of the processor's own addresses. */
public final class Burst extends Bundle {
  static final int LENGTH_BITS = 4;

  public final Sig lastBeat = field("lastBeat", LENGTH_BITS, "Its beats - 1.");
  public final Sig line;

  Burst(BuildConfig build) {
    line = field("line", Widths.line(build), "Its first line.");
  }

  Sig segment() {
    return line.from(line.width() - log2(Bus.SEGMENTS));
  }

  /** Drives the fields from an address channel. */
  void take(Axi4.Address address, String name) {
    line.set(address.addr.from(address.addr.width() - line.width()));
    lastBeat.set(address.len.resize(LENGTH_BITS));
    check(
        name + "_is_short",
        address.valid.not().or(address.len.from(LENGTH_BITS).is(0)),
        "a burst has more than 16 beats");
    ignore(address.payload().toArray(Sig[]::new));
  }
}
