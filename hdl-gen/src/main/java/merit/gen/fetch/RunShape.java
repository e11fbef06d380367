package merit.gen.fetch;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** What all runs of a tile have in common: padding, words from DRAM, and padding again. */
final class RunShape extends Bundle {
  final Sig channel = field("channel", log2(Layout.CHANNELS));
  final Sig padEdge = field("padEdge", 1);
  final Sig padValue = field("padValue", 16);
  final Sig length;
  final Sig left;
  final Sig body;
  final Sig right;
  final Sig taus;

  RunShape(BuildConfig build) {
    int countBits = Footprint.bufferBits(build) + 1;
    length = field("length", countBits);
    left = field("left", countBits);
    body = field("body", countBits);
    right = field("right", countBits);
    taus = field("taus", build.taus());
  }
}
