package merit.verif.regression;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import merit.compiler.KernelCompiler;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.sim.model.Digest;
import merit.sim.tool.Jobs;
import merit.verif.check.SavedFailure;
import merit.verif.check.Trial;
import merit.verif.check.TrialRunner;
import merit.verif.check.Verdict;
import merit.verif.draw.Shrinker;

/** Runs a shard of a campaign on several threads, and shrinks and saves what fails. */
public final class Regression {
  private static final int MAX_JOBS = 1024;
  private static final int PROGRESS_KERNELS = 250;

  /** One fault tends to fail many kernels, and shrinking each would tell nothing new. */
  private static final int SHRUNK_FAILURES = 3;

  private static final int SHRINK_ATTEMPTS = 400;

  private final Campaign campaign;
  private final Path directory;
  private final Supplier<TrialRunner> runners;
  private final Consumer<String> log;
  private final FunctionalCoverage coverage = new FunctionalCoverage();
  private final Map<Integer, Results.Case> cases = new ConcurrentSkipListMap<>();
  private final Map<BuildConfig, String> buildErrors = new ConcurrentHashMap<>();
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger failures = new AtomicInteger();

  private Regression(
      Campaign campaign, Path directory, Supplier<TrialRunner> runners, Consumer<String> log) {
    this.campaign = campaign;
    this.directory = directory;
    this.runners = runners;
    this.log = log;
  }

  /** Failures go to folders in {@code directory}. The log hears of progress, from any thread. */
  public static Results run(
      Campaign campaign,
      Shard shard,
      int jobs,
      Path directory,
      Supplier<TrialRunner> runners,
      Consumer<String> log) {
    Campaign.requireRange("--jobs", jobs, MAX_JOBS);
    return new Regression(campaign, directory, runners, log).run(shard, jobs);
  }

  private Results run(Shard shard, int jobs) {
    int first = shard.first(campaign.count());
    int end = shard.end(campaign.count());
    next.set(first);
    Jobs.runAll(jobs, Collections.nCopies(jobs, () -> work(first, end)));
    var origin =
        new Results.Origin(
            campaign.seed(),
            campaign.count(),
            campaign.builds().stream().map(BuildConfig::flags).toList(),
            Digest.ofCode(
                Generator.class, Rtl.class, Kernel.class, KernelCompiler.class, Trial.class));
    return new Results(origin, List.copyOf(cases.values()), coverage.hits());
  }

  private void work(int first, int end) {
    try (TrialRunner runner = runners.get()) {
      for (int number = next.getAndIncrement(); number < end; number = next.getAndIncrement()) {
        int place = campaign.buildNumber(number);
        BuildConfig build = campaign.builds().get(place);
        if (number == first || campaign.buildNumber(number - 1) != place) {
          log.accept("kernel %,d of %,d: %s".formatted(number - first + 1, end - first, build));
        } else if ((number - first + 1) % PROGRESS_KERNELS == 0) {
          log.accept("kernel %,d of %,d".formatted(number - first + 1, end - first));
        }
        String error = start(runner, build);
        String repeat = "merit regress --count 1 " + build.flags();
        cases.put(
            number,
            error.isEmpty()
                ? runCase(number, runner)
                : new Results.Case(number, place, 0, 0, 0, "build", error, repeat));
      }
    } finally {
      // An error in one thread ends the others too.
      next.set(end);
    }
  }

  /** A build that cannot be made fails its kernels. Returns why, or nothing. */
  private String start(TrialRunner runner, BuildConfig build) {
    if (!buildErrors.containsKey(build)) {
      try {
        runner.simulation(build);
      } catch (RuntimeException e) {
        buildErrors.put(build, e instanceof ToolException ? "" + e.getMessage() : e.toString());
      }
    }
    return buildErrors.getOrDefault(build, "");
  }

  private Results.Case runCase(int number, TrialRunner runner) {
    long start = System.nanoTime();
    Campaign.Drawn drawn = campaign.run(number, runner);
    long millis = (System.nanoTime() - start) / 1_000_000;
    int build = campaign.buildNumber(number);
    if (drawn.verdict() instanceof Verdict.Passed passed) {
      coverage.add(passed);
      long cycles = passed.result().measurement().cycles();
      return new Results.Case(number, build, drawn.redrawn(), cycles, millis, "", "", "");
    }
    Verdict.Failed failure = (Verdict.Failed) drawn.verdict();
    Path folder = directory.resolve("failure-" + campaign.seed() + "-" + number);
    String repeat = SavedFailure.command(folder);
    SavedFailure.write(folder, failure);
    if (failures.incrementAndGet() <= SHRUNK_FAILURES) {
      log.accept("kernel " + number + " failed; shrinking it into " + folder);
      failure = shrink(failure, runner);
      SavedFailure.write(folder, failure);
    }
    return new Results.Case(
        number, build, drawn.redrawn(), 0, millis, failure.kind(), failure.message(), repeat);
  }

  /** Keeps to one kind of failure, so as not to slip from one fault to another. */
  private static Verdict.Failed shrink(Verdict.Failed failure, TrialRunner runner) {
    Trial trial = failure.trial();
    if (!trial.nests().isEmpty()) {
      // If the fault needs the nests, the kernel has no part in it.
      Trial alone = new Trial(trial.build(), trial.kernel(), trial.conditions());
      return runner.run(alone) instanceof Verdict.Failed again ? shrink(again, runner) : failure;
    }
    Map<Kernel, Verdict.Failed> failed = new HashMap<>();
    Predicate<Kernel> fails =
        kernel -> {
          if (runner.run(failure.trial().with(kernel)) instanceof Verdict.Failed again
              && again.kind().equals(failure.kind())) {
            failed.put(kernel, again);
          }
          return failed.containsKey(kernel);
        };
    return failed.getOrDefault(
        Shrinker.shrink(failure.trial().kernel(), fails, SHRINK_ATTEMPTS), failure);
  }
}
