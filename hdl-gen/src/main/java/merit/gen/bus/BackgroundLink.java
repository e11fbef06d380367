package merit.gen.bus;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/** The reads that a command list makes for itself. */
public final class BackgroundLink extends Bundle {
  public final Sig urgent = field("urgent", 1, "The list waits for a copy, and no kernel runs.");
  public final Sig idle = reversed("idle", 1, "No burst of the list or of a copy is in flight.");
  public final Sig copyMoves = reversed("copyMoves", 1, "One of its lines is written.");
  public final Sig entriesValid = reversed("entriesValid", 1, "A line of the list arrives.");
  public final Sig copyLine;
  public final Stream<Burst> list;
  public final Stream<Burst> copy;

  public BackgroundLink(BuildConfig build) {
    copyLine = field("copyLine", SharedSram.lineBits(build), "Where a copy's next line goes.");
    list = nested("list_", new Stream<>(new Burst(build)));
    copy = nested("copy_", new Stream<>(new Burst(build)));
  }
}
