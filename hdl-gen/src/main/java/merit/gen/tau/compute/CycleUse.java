package merit.gen.tau.compute;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** What the launch stage did with a cycle. At most one flag is set. */
public final class CycleUse extends Bundle {
  public final Sig point = strobe("point", 1, "It issued the first instruction of a point.");
  public final Sig extra = strobe("extra", 1, "It issued any other phase.");
  public final Sig waitRead0 = strobe("waitRead0", 1, "It waited for a tile of read pipeline 0.");
  public final Sig waitRead1 = strobe("waitRead1", 1, "It waited for a tile of read pipeline 1.");
  public final Sig waitWrite = strobe("waitWrite", 1, "It waited for the write pipeline.");
  public final Sig waitBank = strobe("waitBank", 1, "A fill took the banks.");
  public final Sig waitResult = strobe("waitResult", 1, "It waited for a result.");

  public final Sig maskedLanes;

  public CycleUse(BuildConfig build) {
    maskedLanes = field("maskedLanes", build.lanes(), "With point: the lanes that had no work.");
  }
}
