package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** Words to write to one bus line, with a strobe for each. */
public final class Line extends Bundle {
  public final Sig address;
  public final Sig strobes;
  public final Sig data;

  public Line(BuildConfig build) {
    address = field("address", addressBits(build));
    strobes = field("strobes", build.lineWords());
    data = field("data", build.axiBits());
  }

  /** The width of a line number. */
  public static int addressBits(BuildConfig build) {
    return Layout.WORD_ADDRESS_BITS - log2(build.lineWords());
  }
}
