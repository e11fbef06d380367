package merit.cli;

import java.nio.file.Path;
import java.util.List;
import merit.compiler.CompiledKernel;
import merit.ref.BadInputException;
import merit.ref.io.AtomicFiles;
import merit.verif.check.SavedFailure;
import merit.verif.check.Trial;
import merit.verif.check.TrialRunner;
import merit.verif.check.Verdict;
import merit.verif.regression.Campaign;
import merit.verif.regression.Regression;
import merit.verif.regression.Results;
import merit.verif.regression.Shard;
import merit.verif.regression.ShardMerger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "regress",
    description = {
      "Run random kernels on the RTL of random builds, and check each one.",
      "With any build option, all run on that build."
    })
final class RegressCommand extends Subcommand {
  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides all that is drawn (default 1).")
  private long seed = 1;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Kernels in all shards (default 1000).")
  private int count = 1000;

  @Option(
      names = "--builds",
      paramLabel = "N",
      description = "Random builds (default one per " + Campaign.KERNELS_PER_BUILD + " kernels).")
  private @Nullable Integer builds;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Simulators at once (default one a core).")
  private int jobs = Runtime.getRuntime().availableProcessors();

  @Option(names = "--shard", paramLabel = "I/N", description = "Run only part I of N, from 1.")
  private String shard = "1/1";

  @Option(
      names = "-o",
      paramLabel = "DIR",
      description = "Where results and failures go (default build/regress).")
  private Path directory = Path.of("build", "regress");

  @Option(
      names = "--merge",
      arity = "1..*",
      paramLabel = "PATH",
      description = "Join the shards in these files or folders, and run nothing.")
  private @Nullable List<Path> merge;

  @Option(names = "--replay", paramLabel = "FOLDER", description = "Repeat a saved failure.")
  private @Nullable Path replay;

  @Option(names = "--wave", paramLabel = "FILE", description = "With --replay: write FST waves.")
  private @Nullable Path wave;

  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    if (replay != null) {
      allowOnly("--replay", "--wave");
      return replay(SavedFailure.read(replay));
    } else if (wave != null) {
      throw new BadInputException("--wave is only for --replay");
    } else if (merge != null) {
      allowOnly("--merge", "-o");
      return report(ShardMerger.merge(merge), Shard.WHOLE);
    }
    Shard part = Shard.parse(shard);
    Campaign campaign = campaign();
    AtomicFiles.requireWritable(directory.resolve(part.fileName() + ".json"));
    return report(
        Regression.run(campaign, part, jobs, directory, TrialRunner::new, err()::println), part);
  }

  private Campaign campaign() {
    if (!buildOptions.isGiven()) {
      return builds == null ? Campaign.random(seed, count) : Campaign.random(seed, count, builds);
    } else if (builds != null) {
      throw new BadInputException("--builds draws random builds, so it takes no build option");
    }
    return new Campaign(seed, count, List.of(buildOptions.build()));
  }

  private int report(Results results, Shard part) {
    results.write(directory, part.fileName());
    out().println(results.summary());
    out().println("wrote " + directory.resolve(part.fileName()) + ".xml, .json and .txt");
    return results.failures().isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED;
  }

  private int replay(Trial trial) {
    if (wave != null) {
      AtomicFiles.requireWritable(wave);
    }
    try (TrialRunner runner = wave == null ? new TrialRunner() : TrialRunner.recording(wave)) {
      CompiledKernel compiled = trial.compile();
      out().println(compiled.explain());
      if (runner.run(trial, compiled) instanceof Verdict.Failed failure) {
        err().println(failure.kind() + ": " + failure.message());
        return ExitStatus.FAILED;
      }
    }
    out().println("passed: the failure does not repeat");
    return ExitStatus.DONE;
  }

  private void allowOnly(String mode, String companion) {
    for (String option : givenOptions()) {
      if (!option.equals(mode) && !option.equals(companion)) {
        throw new BadInputException(option + " has no meaning with " + mode);
      }
    }
  }
}
