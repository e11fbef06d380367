package merit.gen.fetch;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** One line of a footprint along dimension 0, whose data has been asked for. */
final class Run extends Bundle {
  final Sig readsDram = field("readsDram", 1, "Otherwise the whole run is constant padding.");
  final Sig sharesLine =
      field("sharesLine", 1, "It starts in the bus line in which the run before it ended.");
  final Sig endsTile = field("endsTile", 1, "It is the tile's last.");
  final Sig firstByte;
  final Sig bufferAddress;

  Run(BuildConfig build) {
    firstByte =
        field("firstByte", log2(build.lineBytes()), "Where it starts in its first bus line.");
    bufferAddress = field("bufferAddress", build.bufferBits(), "Where it starts in the tile.");
  }
}
