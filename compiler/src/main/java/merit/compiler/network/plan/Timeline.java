package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.List;

/**
 * The time of passes, one after another, and of the copies that run in order whenever they leave
 * the DRAM idle. Copies are timed on a clock that runs only then.
 */
final class Timeline {
  /** A pass's cycles, and those in which it keeps the DRAM busy. */
  record Work(double cycles, double dramCycles) {}

  /** The idle clock as the list comes to each pass, before any wait. */
  private final List<Double> reached = new ArrayList<>(List.of(0.0));

  private double idle;
  private double copiesEnd;
  private double waited;

  /** How much longer the next pass would wait for a copy that is queued before some pass. */
  double delay(int queuedAt, double cycles) {
    return Math.max(0, end(queuedAt, cycles) - idle);
  }

  /** Adds a copy that the next pass needs. */
  void copy(int queuedAt, double cycles) {
    double delay = delay(queuedAt, cycles);
    copiesEnd = end(queuedAt, cycles);
    waited += delay;
    idle += delay;
  }

  /** How long the next pass waits for the copies that it needs. */
  double waited() {
    return waited;
  }

  /** Adds the next pass, and gives its cycles with its wait for copies. */
  double pass(Work work) {
    double cycles = waited + work.cycles;
    waited = 0;
    idle += Math.max(0, work.cycles - work.dramCycles);
    reached.add(idle);
    return cycles;
  }

  private double end(int queuedAt, double cycles) {
    return Math.max(copiesEnd, reached.get(queuedAt)) + cycles;
  }
}
