package merit.verif.sim;

import java.util.List;

/**
 * How a run ended. Cycles count from the clock edge that accepted the last register write.
 *
 * @param interrupt the level of {@code irq} at the end
 * @param cycles up to the edge at which the interrupt rose, or without one to the end of the run
 * @param kernelsEnded in a watched design, since the last restart, however they ended
 */
public record RunResult(boolean interrupt, long cycles, long kernelsEnded, List<Sample> samples) {
  /** The polled registers, read one after another from {@code cycle} on. */
  public record Sample(long cycle, List<Integer> values) {}
}
