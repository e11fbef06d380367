package merit.gen.link;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Where a warp's results go. It reaches the write pipeline ahead of them, and books their room. */
public final class StoreHeader extends Bundle {
  public final Sig store = field("store", 1);

  /** Lane 0's word in the tensor. */
  public final Sig offset = field("offset", Layout.OFFSET_BITS);

  /** The lanes inside the index space. */
  public final Sig lanes;

  public StoreHeader(BuildConfig build) {
    lanes = field("lanes", build.lanes());
  }
}
