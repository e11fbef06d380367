package merit.gen.tau.compute;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** What the launch stage did with a cycle. At most one flag is set. */
public final class CycleUse extends Bundle {
  public final Sig point = strobe("point", 1);
  public final Sig extra = strobe("extra", 1);
  public final Sig waitRead0 = strobe("waitRead0", 1);
  public final Sig waitRead1 = strobe("waitRead1", 1);
  public final Sig waitWrite = strobe("waitWrite", 1);
  public final Sig waitBank = strobe("waitBank", 1);
  public final Sig waitResult = strobe("waitResult", 1);

  /** With {@code point}: the lanes that had no work. */
  public final Sig maskedLanes;

  public CycleUse(BuildConfig build) {
    maskedLanes = field("maskedLanes", build.lanes());
  }
}
