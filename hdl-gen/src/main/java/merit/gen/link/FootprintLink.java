package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.Terms;

/**
 * How the dispatcher hands the MMU the box of a tensor that one tile needs. Once the MMU is free it
 * writes the dimensions, from the contiguous one out, and then offers the rest.
 */
public final class FootprintLink extends Bundle {
  /** One dimension. Coordinates count from the box's corner. */
  public static final class Dim extends Bundle {
    public final Sig valid = strobe("valid", 1, "A dimension of the next box is written.");
    public final Sig number = field("number", log2(Terms.DIMS), "Which. Dimension 0 starts a box.");
    public final Sig stride = field("stride", Layout.ADDRESS_BITS, "DRAM bytes per coordinate.");
    public final Sig startsBefore = field("startsBefore", 1, "The corner lies before the tensor.");
    public final Sig startsBeyond = field("startsBeyond", 1, "It lies beyond the tensor.");
    public final Sig last;
    public final Sig pitch;
    public final Sig lastBefore;
    public final Sig lastInside;

    Dim(int bits) {
      last = field("last", bits, "The box's length - 1.");
      pitch = field("pitch", bits, "Buffer bytes per coordinate.");
      lastBefore =
          field(
              "lastBefore",
              bits + 1,
              "The last coordinate before the tensor; the top bit means far off.");
      lastInside = field("lastInside", bits + 1, "The last coordinate inside it, likewise.");
    }
  }

  public final Sig free = reversed("free", 1, "The last box has been walked.");
  public final Sig valid = field("valid", 1, "The box is complete.");
  public final Sig ready = reversed("ready", 1, "Its walk begins.");
  public final Sig address =
      field("address", Layout.ADDRESS_BITS, "The byte address of the element nearest its corner.");
  public final Sig channel = field("channel", Widths.CHANNEL, "The read that it is for.");
  public final Sig padEdge = field("padEdge", 1, "Pad with the nearest element.");
  public final Sig empty =
      field("empty", 1, "No TAU will read the tile, so it is committed unfilled.");
  public final Sig taus;
  public final Dim dim;

  public FootprintLink(BuildConfig build) {
    taus = field("taus", build.taus(), "The TAUs that get the tile.");
    dim = nested("dim_", new Dim(build.bufferBits()));
  }
}
