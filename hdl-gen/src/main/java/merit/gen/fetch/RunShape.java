package merit.gen.fetch;

import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** What all runs of a tile have in common: padding, bytes from DRAM, and padding again. */
final class RunShape extends Bundle {
  final Sig channel = field("channel", Widths.CHANNEL, "The read that the tile is for.");
  final Sig padEdge = field("padEdge", 1, "Pad with the nearest element.");
  final Sig elementShift = field("elementShift", 2, "log2 of an element's bytes.");
  final Sig length;
  final Sig left;
  final Sig body;
  final Sig right;
  final Sig taus;

  RunShape(BuildConfig build) {
    int countBits = build.bufferBits() + 1;
    length = field("length", countBits, "A run's bytes.");
    left = field("left", countBits, "Those that are padding before the tensor.");
    body = field("body", countBits, "Those inside it.");
    right = field("right", countBits, "Those that are padding beyond it.");
    taus = field("taus", build.taus(), "The TAUs that get the tile.");
  }
}
