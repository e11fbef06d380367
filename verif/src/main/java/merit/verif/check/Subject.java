package merit.verif.check;

import merit.verif.sim.RunPlan;
import java.util.SplittableRandom;
import merit.verif.sim.AddressRange;
import java.util.List;
import merit.ref.contract.Registers.Status;

/** What a {@link DisturbedRun} runs: one kernel that the host loads, or a list. */
interface Subject {
  void start();

  /** Starts something that the hardware must refuse, and returns the flag that says why. */
  Status startSpoiled(SplittableRandom random);

  RunPlan patience();

  long predictedCycles();

  /** Where its data lies. */
  List<AddressRange> memory();

  /** Checks what a run left behind, whether or not its status claims that it is whole. */
  void requireEnd(boolean whole);
}
