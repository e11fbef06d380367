package merit.gen.fetch;

import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** Bytes to write to one bus line. */
final class BusLine extends Bundle {
  final Sig address;
  final Sig strobes;
  final Sig data;

  BusLine(BuildConfig build) {
    address = field("address", Widths.line(build), "The line's number.");
    strobes = field("strobes", build.lineBytes(), "The bytes to write.");
    data = field("data", build.axiBits(), "Their values.");
  }
}
