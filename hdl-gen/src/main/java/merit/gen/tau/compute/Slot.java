package merit.gen.tau.compute;

import merit.gen.link.StoreHeader;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** One cycle's worth of the pipeline ahead of the launch: a phase, or why there is none. */
final class Slot extends Bundle {
  final Sig valid = strobe("valid", 1, "The slot holds a phase.");
  final Sig waitsForTile =
      strobe(
          "waitsForTile",
          Layout.PIPELINES,
          "By read pipeline: it is empty because a tile has not arrived.");
  final Sig startsPoint = field("startsPoint", 1, "It completes the first instruction of a point.");
  final Sig release =
      field("release", Layout.CHANNELS, "The channels whose tiles are finished after it.");
  final Sig needsRoom = field("needsRoom", 1, "It stores, or the next phase does and cannot wait.");
  final StoreHeader header;
  final Phase phase;

  Slot(BuildConfig build) {
    header = nested("header_", new StoreHeader(build));
    phase = nested("", new Phase(build));
  }
}
