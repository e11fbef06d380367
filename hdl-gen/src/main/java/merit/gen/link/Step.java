package merit.gen.link;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;

/** One accumulation tile of one block: the unit of work that the dispatcher gives a TAU. */
public final class Step extends Bundle {
  public final Sig empty =
      field("empty", 1, "The block is past the index space; only release its tiles.");
  public final Sig release =
      field("release", Layout.CHANNELS, "The channels whose tiles no later step needs.");
  public final Sig firstTile;
  public final Sig lastTile;
  public final List<Sig> storeOffset;
  public final List<Sig> origin;

  public Step(BuildConfig build) {
    firstTile = field("firstTile", build.loopSlots(), "By loop: this is its first tile.");
    lastTile = field("lastTile", build.slots(), "By slot: this is its last tile.");
    storeOffset =
        fields(
            "storeOffset",
            build.get(Feature.STORES),
            Layout.OFFSET_BITS,
            "Each store's unit at the first point.");
    origin =
        fields(
            "origin", build.slots(), Widths.index(build), "The tile's first value of each index.");
  }
}
