package merit.gen.link;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Results that are neighbours in memory. They may start anywhere in a bus line. */
public final class Chunk extends Bundle {
  public final Sig store = field("store", 1, "The store that they belong to.");
  public final Sig endsBatch = field("endsBatch", 1, "Otherwise this TAU has the next one ready.");
  public final Sig offset =
      field("offset", Layout.CHUNK_OFFSET_BITS, "The first unit's place in the tensor, signed.");
  public final Sig strobes;
  public final List<Sig> data;

  public Chunk(BuildConfig build) {
    strobes = field("strobes", build.windowLanes(), "The units to write.");
    data = fields("data", build.windowLanes(), Widths.HALF, "The values, not yet clamped.");
  }
}
