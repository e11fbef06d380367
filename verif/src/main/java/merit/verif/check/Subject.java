package merit.verif.check;

import java.util.List;
import merit.ref.contract.Registers.Status;
import merit.verif.sim.AddressRange;
import merit.verif.sim.RunPlan;

/** What a {@link DisturbedRun} runs: one kernel that the host loads, or a list. */
interface Subject {
  void start();

  /** Starts something that the hardware must refuse, and returns the flag that says why. */
  Status startSpoiled();

  RunPlan patience();

  /** Runs the clock to some moment that is most often before the end. */
  void runPartWay();

  /** Where its data lies. */
  List<AddressRange> memory();

  /** Checks what a run left behind, whether or not its status claims that it is whole. */
  void requireEnd(boolean whole);
}
