package merit.gen.fetch;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** One line of a footprint along dimension 0, whose data has been asked for. */
final class Run extends Bundle {
  /** Otherwise the whole run is constant padding. */
  final Sig readsDram = field("readsDram", 1);

  /** The run starts in the bus line in which the one before it ended. */
  final Sig sharesLine = field("sharesLine", 1);

  final Sig endsTile = field("endsTile", 1);
  final Sig firstWord;
  final Sig bufferAddress;

  Run(BuildConfig build) {
    firstWord = field("firstWord", log2(build.lineWords()));
    bufferAddress = field("bufferAddress", Footprint.bufferBits(build));
  }
}
