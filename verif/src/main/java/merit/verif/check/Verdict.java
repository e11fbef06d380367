package merit.verif.check;

import java.util.Set;
import merit.ref.contract.Registers.Status;
import merit.verif.cosim.CoSimulation;

/** How a trial ended. */
public sealed interface Verdict {
  Trial trial();

  /**
   * Every check held.
   *
   * @param disturbed the status with which the disturbed run ended; empty if there was none
   */
  record Passed(Trial trial, CoSimulation.Result result, Set<Status> disturbed)
      implements Verdict {}

  /**
   * A check failed.
   *
   * @param kind one word for the check, such as {@code mismatch}, {@code hang} or {@code assertion}
   */
  record Failed(Trial trial, String kind, String message) implements Verdict {}
}
