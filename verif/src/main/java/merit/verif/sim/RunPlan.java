package merit.verif.sim;

import java.util.List;

/**
 * How long to run the clock, and which registers to read meanwhile.
 *
 * @param watchdog fail after this many cycles without a transfer on the master port or a write to
 *     the shared SRAM
 * @param pollEvery cycles between two reads of the polled registers; 0 for none
 */
public record RunPlan(
    long cycles, Until until, long watchdog, long pollEvery, List<Integer> polled) {

  /** Where the clock stops. For the last two, using up the cycles is a failure. */
  public enum Until {
    LAST_CYCLE,
    INTERRUPT,
    /** The end of a kernel in a watched design, or the interrupt. */
    KERNEL_END
  }

  public RunPlan {
    if (cycles < 0 || watchdog < 1 || pollEvery < 0) {
      throw new IllegalArgumentException(
          "bad run: %d cycles, watchdog %d, poll every %d".formatted(cycles, watchdog, pollEvery));
    }
    polled = List.copyOf(polled);
  }

  public static RunPlan toInterrupt(long watchdog, long cycleLimit) {
    return new RunPlan(cycleLimit, Until.INTERRUPT, watchdog, 0, List.of());
  }

  public static RunPlan forCycles(long cycles) {
    return new RunPlan(cycles, Until.LAST_CYCLE, Long.MAX_VALUE, 0, List.of());
  }

  public RunPlan polling(long every, List<Integer> offsets) {
    return new RunPlan(cycles, until, watchdog, every, offsets);
  }

  public RunPlan toKernelEnd() {
    return new RunPlan(cycles, Until.KERNEL_END, watchdog, pollEvery, polled);
  }
}
