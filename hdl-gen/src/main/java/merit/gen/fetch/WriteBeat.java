package merit.gen.fetch;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** One bus line of a write burst. */
final class WriteBeat extends Bundle {
  final Sig last = field("last", 1, "It ends its burst.");
  final Sig strobes;
  final Sig data;

  WriteBeat(BuildConfig build) {
    strobes = field("strobes", build.lineBytes(), "The bytes to write.");
    data = field("data", build.axiBits(), "Their values.");
  }
}
