package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** Bytes of a tile for one aligned part of a row of the banks. Padding is already in place. */
public final class Piece extends Bundle {
  public final Sig channel = field("channel", Widths.CHANNEL, "The read that the tile is for.");
  public final Sig commit = field("commit", 1, "The tile is complete with this piece.");
  public final Sig part;
  public final Sig from;
  public final Sig to;
  public final Sig data;

  public Piece(BuildConfig build) {
    int columnBits = log2(build.pieceBytes());
    part = field("part", build.bufferBits() - columnBits, "Pieces from the start of the tile.");
    from = field("from", columnBits, "The first new byte. Those before it in its word are kept.");
    to = field("to", columnBits + 1, "One past the last new byte.");
    data = field("data", Byte.SIZE * build.pieceBytes(), "The bytes, each at its place.");
  }
}
