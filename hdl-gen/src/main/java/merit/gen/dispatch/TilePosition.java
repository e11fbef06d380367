package merit.gen.dispatch;

import static merit.hdl.core.Logic.bitsFor;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Where one TAU is in the index space during one step. Masks have a bit for each slot. */
public final class TilePosition extends Bundle {
  public final List<Sig> origin = fields("origin", Layout.SLOTS, Layout.ORIGIN_BITS);
  public final Sig firstStep = field("firstStep", Layout.SLOTS);
  public final Sig lastStep = field("lastStep", Layout.SLOTS);
  public final Sig lastTile = field("lastTile", Layout.SLOTS);

  /** The tile lies wholly past the edge of the index space. */
  public final Sig empty = field("empty", 1);

  public final Sig tau;

  public TilePosition(BuildConfig build) {
    tau = field("tau", bitsFor(build.taus() - 1));
  }
}
