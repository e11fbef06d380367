package merit.gen.fetch;

import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** Consecutive bus lines. */
final class LineRange extends Bundle {
  final Sig first;
  final Sig last;

  LineRange(BuildConfig build) {
    first = field("first", Widths.line(build), "The first line's number.");
    last = field("last", Widths.line(build), "The last line's number.");
  }
}
