package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Neighbouring words of a tile that lie in one row of the banks. Padding is already in place. */
public final class Piece extends Bundle {
  public final Sig channel = field("channel", log2(Layout.CHANNELS));

  /** The tile is complete with this piece. */
  public final Sig commit = field("commit", 1);

  /** The row, as if the tile were the first in its FIFO. */
  public final Sig row;

  /** The piece fills positions {@code from} up to but not including {@code to}. */
  public final Sig from;

  public final Sig to;

  /** Position q takes word {@code q + rotation} of the data, modulo their number. */
  public final Sig rotation;

  public final Sig data;

  public Piece(BuildConfig build) {
    row = field("row", log2(Math.max(build.readRows(0), build.readRows(1))));
    from = field("from", build.laneBits());
    to = field("to", build.laneBits() + 1);
    rotation = field("rotation", log2(build.pieceWords()));
    data = field("data", 16 * build.pieceWords());
  }
}
