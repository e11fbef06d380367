package merit.gen.control;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;

/** What the rest of the chip tells the controller about a run. */
public final class RunEvents extends Bundle {
  public final Sig workDone = field("workDone", 1, "Every result has reached the MMU.");
  public final Sig busIdle = field("busIdle", 1, "The kernel has no transaction in flight.");
  public final Sig backgroundIdle = field("backgroundIdle", 1, "The list has none.");
  public final Sig readError = field("readError", 1, "A pulse: a read got an error response.");
  public final Sig writeError = field("writeError", 1, "A pulse: a write did.");
  public final Sig outside = field("outside", 1, "A burst was outside the window.");
}
