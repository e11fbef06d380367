package merit.gen.bus;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** A write to one line of the shared SRAM. */
public final class LineWrite extends Bundle {
  public final Sig valid = strobe("valid", 1, "A line of the shared SRAM is written.");
  public final Sig line;
  public final Sig strobes;
  public final Sig data;

  public LineWrite(BuildConfig build) {
    line = field("line", SharedSram.lineBits(build), "Its number.");
    strobes = field("strobes", build.lineBytes(), "The bytes to write.");
    data = field("data", build.axiBits(), "Their values.");
  }
}
