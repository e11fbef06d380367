package merit.gen.bus;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/** Bursts of reads, and their beats in the same order. */
public final class ReadChannel extends Bundle {
  public final Stream<Burst> burst;
  public final Sig beatValid = reversed("beatValid", 1, "A beat is offered.");
  public final Sig beatReady = field("beatReady", 1, "It is taken.");
  public final Sig last = reversed("last", 1, "It ends its burst.");
  public final Sig failed = reversed("failed", 1, "It has an error in place of data.");
  public final Sig data;

  public ReadChannel(BuildConfig build) {
    burst = nested("burst_", new Stream<>(new Burst(build)));
    data = reversed("data", build.axiBits(), "One bus line.");
  }

  public Sig beatMoves() {
    return beatValid.and(beatReady);
  }
}
