package merit.gen.fetch;

import static merit.hdl.core.Logic.log2;

import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** Neighbouring bytes of a run, all from one bus line or all padding. */
final class Segment extends Bundle {
  final Sig channel = field("channel", Widths.CHANNEL, "The read that the tile is for.");
  final Sig endsRun = field("endsRun", 1, "It is its run's last, and stays within one piece.");
  final Sig endsTile = field("endsTile", 1, "Its run is the tile's last.");
  final Sig isPadding = field("isPadding", 1, "It takes the padding, and not the data.");
  final Sig padding = field("padding", Integer.SIZE, "Four bytes that repeat.");
  final Sig taus;
  final Sig position;
  final Sig count;
  final Sig rotation;
  final Sig data;

  Segment(BuildConfig build) {
    int columnBits = log2(build.pieceBytes());
    taus = field("taus", build.taus(), "The TAUs that get it; none if there is no segment.");
    position = field("position", build.bufferBits(), "Its first byte's place in the tile.");
    count = field("count", columnBits + 1, "Its bytes.");
    rotation =
        field("rotation", columnBits, "Place q of a piece takes byte q + rotation of the data.");
    data = field("data", Byte.SIZE * build.pieceBytes(), "Its bus line, or a part of that.");
  }
}
