package merit.gen.link;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Limits;

/** One accumulation tile of one block: the unit of work that the dispatcher gives a TAU. */
public final class Step extends Bundle {
  /** The block lies past the edge of the index space; the TAU only releases its tiles. */
  public final Sig empty = field("empty", 1);

  public final Sig firstTile = field("firstTile", Layout.LOOP_SLOTS);
  public final Sig lastTile = field("lastTile", Layout.SLOTS);

  /** The channels whose tiles no later step needs. */
  public final Sig release = field("release", Layout.CHANNELS);

  public final List<Sig> storeOffset = fields("storeOffset", Limits.STORES, Layout.OFFSET_BITS);

  /** The tile's first value of each index, as far as an ALU can see it. */
  public final List<Sig> origin;

  public Step(BuildConfig build) {
    origin = fields("origin", Layout.SLOTS, Math.min(Layout.ORIGIN_BITS, build.accBits()));
  }
}
