package merit.gen.link;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Where a warp's results go. It reaches the write pipeline ahead of them, and books their room. */
public final class StoreHeader extends Bundle {
  public final Sig store = field("store", 1, "The store's number.");
  public final Sig upper = field("upper", 1, "Of a 32-bit store, the upper half of the lanes.");
  public final Sig offset =
      field("offset", Layout.OFFSET_BITS, "The first lane's unit in the tensor.");
  public final Sig lanes;

  public StoreHeader(BuildConfig build) {
    lanes = field("lanes", build.lanes(), "The lanes inside the index space.");
  }
}
