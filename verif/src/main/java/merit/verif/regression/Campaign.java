package merit.verif.regression;

import java.util.List;
import java.util.SplittableRandom;
import merit.ref.BadInputException;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.verif.check.Conditions;
import merit.verif.check.Trial;
import merit.verif.check.TrialRunner;
import merit.verif.check.Verdict;
import merit.verif.draw.KernelGenerator;
import merit.verif.draw.PipelineDrawer;
import merit.verif.draw.Repertoire;

/**
 * The trials of one regression, numbered from 0. A trial depends on these three and its number, not
 * on the shard or the thread that runs it. Each build gets an equal stretch of the numbers.
 */
public record Campaign(long seed, int count, List<BuildConfig> builds) {
  public static final int KERNELS_PER_BUILD = 320;

  private static final int MAX_COUNT = 10_000_000;
  private static final int MAX_BUILDS = 100_000;

  /** Even a lean build takes most kernels, so this many in a row mean that it is broken. */
  private static final int MAX_DRAWS = 30;

  /** Kernels above this size are thinned out, to one in ten: many small ones find more. */
  private static final long CHEAP_OPERATIONS = 2000;

  /** One list in so many is a planned file of several nests, which takes ten times as long. */
  private static final int LISTS_PER_FILE = 5;

  /**
   * A trial's verdict.
   *
   * @param redrawn how many kernels before it were past a limit of the compiler
   */
  public record Drawn(Verdict verdict, int redrawn) {}

  public Campaign {
    requireRange("--count", count, MAX_COUNT);
    builds = List.copyOf(builds);
  }

  /** With a random build for every few hundred kernels. */
  public static Campaign random(long seed, int count) {
    requireRange("--count", count, MAX_COUNT);
    return random(seed, count, (count + KERNELS_PER_BUILD - 1) / KERNELS_PER_BUILD);
  }

  public static Campaign random(long seed, int count, int builds) {
    requireRange("--count", count, MAX_COUNT);
    requireRange("--builds", builds, Math.min(count, MAX_BUILDS));
    return new Campaign(seed, count, BuildDrawer.draw(seed, builds));
  }

  public int buildNumber(int number) {
    return (int) ((long) number * builds.size() / count);
  }

  public Drawn run(int number, TrialRunner runner) {
    SplittableRandom seeds = new SplittableRandom(new SplittableRandom(seed).nextLong() + number);
    for (int redrawn = 0; ; redrawn++) {
      Trial trial = draw(builds.get(buildNumber(number)), seeds);
      try {
        return new Drawn(runner.run(trial), redrawn);
      } catch (BadInputException refused) {
        if (redrawn == MAX_DRAWS) {
          String message = "the compiler refuses kernel after kernel: " + refused.getMessage();
          return new Drawn(new Verdict.Failed(trial, "compiler", message), redrawn);
        }
      }
    }
  }

  /** Runs a trial that must pass. */
  public Verdict.Passed pass(int number, TrialRunner runner) {
    Verdict verdict = run(number, runner).verdict();
    if (verdict instanceof Verdict.Failed failed) {
      throw new ToolException(
          "kernel %d of seed %d failed: %s".formatted(number, seed, failed.message()));
    }
    return (Verdict.Passed) verdict;
  }

  private static Trial draw(BuildConfig build, SplittableRandom seeds) {
    while (true) {
      // Tools that keep JSON numbers as doubles leave a seed of this size intact.
      long drawn = seeds.nextLong(1L << 53);
      Kernel kernel = KernelGenerator.generate(drawn, Repertoire.of(build));
      if (seeds.nextLong(Math.min(kernel.operations(), 10 * CHEAP_OPERATIONS)) < CHEAP_OPERATIONS) {
        Conditions conditions = Conditions.draw(drawn);
        boolean nests = conditions.runsList() && drawn % LISTS_PER_FILE == 1;
        return new Trial(build, kernel, conditions, nests ? PipelineDrawer.draw(drawn) : "");
      }
    }
  }

  static void requireRange(String flag, int value, int max) {
    if (value < 1 || value > max) {
      throw new BadInputException(flag + " must be from 1 to " + max + ", not " + value);
    }
  }
}
