package merit.compiler.network.plan;

import java.util.function.Predicate;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;

/**
 * Rough times, which need no search for tiles. They only choose between plans; the predicted cycles
 * are those of the compiled kernels.
 */
final class Pace {
  /** Loading a descriptor, and filling and draining the pipelines. */
  private static final int START_CYCLES = 250;

  /** What each further run of a tensor costs, in bus lines. */
  private static final int RUN_LINES = 2;

  /** The part of one of two equally long jobs that still shows when they overlap. */
  private static final double SHOWING = 0.15;

  /** What the DRAM loses to its rows, and to turning between reads and writes. */
  private static final double DRAM_WASTE = 1.1;

  private final BuildConfig build;
  private final MemoryTraits memory;
  private final double[] issueCycles;

  /** {@code issueCycles} has each launch's time with its data at hand. */
  Pace(BuildConfig build, MemoryTraits memory, double[] issueCycles) {
    this.build = build;
    this.memory = memory;
    this.issueCycles = issueCycles;
  }

  static double overlap(double one, double other) {
    double longer = Math.max(one, other);
    return longer == 0 ? 0 : longer * (1 + SHOWING * Math.pow(Math.min(one, other) / longer, 2));
  }

  Timeline.Work of(Pass pass, Predicate<Pass.Use> onChip) {
    double read = 0;
    double written = 0;
    double outside = 0;
    for (Pass.Use use : pass.uses()) {
      double bytes = use.moved() + (use.runs() - 1.0) * RUN_LINES * build.lineBytes();
      read += use.writes() ? 0 : bytes;
      written += use.writes() ? bytes : 0;
      outside += onChip.test(use) ? 0 : bytes;
    }
    // A fetch takes a cycle for each bus line, and one for each row of a TAU's banks.
    double fetching = read / build.lineBytes() + read / (Short.BYTES * build.lanes());
    double bus = Math.max(fetching, written / build.lineBytes());
    double inside = Math.max(issueCycles[pass.number()] * pass.effort(), bus);
    double dram = dramCycles(outside);
    double start = START_CYCLES + (outside > 0 ? 2 * memory.latency() : 0);
    return new Timeline.Work(start + overlap(inside, dram), dram);
  }

  double copyCycles(long bytes) {
    return memory.latency() + dramCycles((double) bytes);
  }

  private double dramCycles(double bytes) {
    return Math.max(
        DRAM_WASTE * bytes / Short.BYTES / memory.wordsPerCycle(), bytes / build.lineBytes());
  }
}
