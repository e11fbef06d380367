package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Where a warp's results go. It reaches the write pipeline ahead of them, and books their room. */
public final class StoreHeader extends Bundle {
  public final Sig store = field("store", 1, "The store's number.");
  public final Sig endsPoint = field("endsPoint", 1, "No other tap of this point follows.");
  public final Sig endsInner = field("endsInner", 1, "The point ends the inner slots of a batch.");
  public final Sig endsOuter = field("endsOuter", 1, "It ends the outer ones.");
  public final Sig offset =
      field("offset", Layout.OFFSET_BITS, "The first lane's unit in the tensor, at the first tap.");
  public final Sig tap;
  public final Sig lanes;

  public StoreHeader(BuildConfig build) {
    tap = field("tap", log2(build.storeTaps()), "The tap's number, among those of all stores.");
    lanes = field("lanes", build.lanes(), "The lanes inside the index space.");
  }
}
