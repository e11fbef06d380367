package merit.gen.dispatch;

import static merit.hdl.core.Logic.bitsFor;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Where one TAU is in the index space during one step. */
public final class TilePosition extends Bundle {
  public final Sig empty =
      field("empty", 1, "The tile lies wholly past the edge of the index space.");
  public final List<Sig> origin;
  public final Sig firstStep;
  public final Sig lastStep;
  public final Sig lastTile;
  public final Sig tau;

  public TilePosition(BuildConfig build) {
    origin =
        fields(
            "origin", build.slots(), Layout.ORIGIN_BITS, "The tile's first value of each index.");
    firstStep = field("firstStep", build.slots(), "By slot: the grid is at its first tiles.");
    lastStep = field("lastStep", build.slots(), "By slot: the grid is at its last tiles.");
    lastTile = field("lastTile", build.slots(), "By slot: this TAU's tile is the last.");
    tau = field("tau", bitsFor(build.taus() - 1), "The TAU's number.");
  }
}
