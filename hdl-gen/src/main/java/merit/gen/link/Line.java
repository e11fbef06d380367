package merit.gen.link;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** Results that are neighbours in DRAM: as many of a store's units as a bus line has half words. */
public final class Line extends Bundle {
  public final Sig store = field("store", 1, "The store that they belong to.");
  public final Sig address;
  public final Sig strobes;
  public final List<Sig> data;

  public Line(BuildConfig build) {
    address =
        field(
            "address",
            Widths.line(build) + 1,
            "The first unit's address, over the units in a line.");
    strobes = field("strobes", build.lineWords(), "The units to write.");
    data = fields("data", build.lineWords(), Widths.HALF, "The values, not yet clamped.");
  }
}
