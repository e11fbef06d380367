package merit.gen.fetch;

import merit.gen.link.Line;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** Consecutive bus lines, both ends included. */
final class LineRange extends Bundle {
  final Sig first;
  final Sig last;

  LineRange(BuildConfig build) {
    first = field("first", Line.addressBits(build));
    last = field("last", Line.addressBits(build));
  }
}
