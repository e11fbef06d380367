package merit.gen.link;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/** What a group of TAUs sends to the centre of the chip. */
public final class ResultLink extends Bundle {
  public final Sig counterValue =
      field(
          "counterValue",
          Integer.SIZE,
          "The counter that the host reads, or zero if it is not here.");
  public final Sig busy = field("busy", 1, "Some TAU has work that has not yet left as lines.");
  public final Stream<Line> lines;

  public ResultLink(BuildConfig build) {
    lines = nested("lines_", new Stream<>(new Line(build)));
  }
}
