package merit.gen.tau.write;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** The extent of the results in one half of the buffer. */
final class Batch extends Bundle {
  final Sig hasSecond = field("hasSecond", 1, "Some of them are of store 1.");
  final Sig lastRow;

  Batch(BuildConfig build) {
    lastRow = field("lastRow", build.batchBits(), "Its highest row, which has its last column.");
  }
}
