package merit.verif.sim;

import java.util.List;

/**
 * How long to run the clock, and which registers to read meanwhile.
 *
 * @param untilInterrupt whether to stop at the interrupt, and to fail if the cycles pass without it
 * @param watchdog fail after this many cycles without a transfer on the master port
 * @param pollEvery cycles between two reads of the polled registers; 0 for none
 */
public record RunPlan(
    long cycles, boolean untilInterrupt, long watchdog, long pollEvery, List<Integer> polled) {

  public RunPlan {
    if (cycles < 0 || watchdog < 1 || pollEvery < 0) {
      throw new IllegalArgumentException(
          "bad run: %d cycles, watchdog %d, poll every %d".formatted(cycles, watchdog, pollEvery));
    }
    polled = List.copyOf(polled);
  }

  public static RunPlan toInterrupt(long watchdog, long cycleLimit) {
    return new RunPlan(cycleLimit, true, watchdog, 0, List.of());
  }

  public static RunPlan forCycles(long cycles) {
    return new RunPlan(cycles, false, Long.MAX_VALUE, 0, List.of());
  }

  public RunPlan polling(long every, List<Integer> offsets) {
    return new RunPlan(cycles, untilInterrupt, watchdog, every, offsets);
  }
}
