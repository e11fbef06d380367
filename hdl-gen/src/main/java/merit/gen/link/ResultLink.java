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
  public final Sig busy = field("busy", 1, "Some TAU has work that has not yet left as chunks.");
  public final Stream<Chunk> chunks;

  public ResultLink(BuildConfig build) {
    chunks = nested("chunks_", new Stream<>(new Chunk(build)));
  }
}
