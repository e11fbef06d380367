package merit.gen.fetch;

import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** At most a line's worth of bytes to write, which may lie in two neighbouring bus lines. */
final class Straddle extends Bundle {
  final Sig line;
  final Sig strobes;
  final Sig data;

  Straddle(BuildConfig build) {
    line = field("line", Widths.line(build), "The first line's number.");
    strobes = field("strobes", 2 * build.lineBytes(), "The bytes to write, of both lines.");
    data = field("data", build.axiBits(), "Their values, each at its place in its line.");
  }
}
