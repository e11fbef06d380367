package merit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.verif.bench.Bench;
import merit.verif.bench.Workload;
import merit.verif.bench.Workloads;
import merit.verif.report.BenchFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "bench",
    description =
        "Run the paper's workloads on the RTL, or 8-bit layers and networks on a dense build. Here --taus takes a list (default 1,4), and --acc-bits defaults to 16.")
final class BenchCommand extends Subcommand {
  private static final List<Integer> DEFAULT_TAUS = List.of(1, 4);
  private static final int PAPER_ACC_BITS = 16;

  @Option(
      names = "--filter",
      paramLabel = "TEXT",
      split = ",",
      description = "Only the workloads whose name contains one of these.")
  private List<String> filters = new ArrayList<>();

  @Option(names = "--list", description = "Show the workloads and their layers, and run nothing.")
  private boolean list;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Simulations at a time (default: all cores).")
  private int jobs = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "-o",
      paramLabel = "DIR",
      description = "Where to write, and to resume from (default build/bench).")
  private Path directory = Path.of("build", "bench");

  @Mixin private final NetworkBenchOptions models = new NetworkBenchOptions();
  @Mixin private final MemoryOptions memory = new MemoryOptions();
  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    List<BuildConfig> builds = buildOptions.builds(DEFAULT_TAUS, PAPER_ACC_BITS);
    List<Workload> workloads = chosen(Workloads.suiting(builds.get(0)));
    List<NetworkBench.Model> networks = networks(builds.get(0));
    if (list) {
      workloads.forEach(
          w ->
              out()
                  .println(
                      w.name() + ": " + w.parts().stream().map(Workload.Part::layer).toList()));
      networks.forEach(network -> out().println(network.name() + ": " + network.file()));
      return ExitStatus.DONE;
    }
    if (jobs < 1) {
      throw new BadInputException("--jobs must be at least 1, not " + jobs);
    }
    AtomicFiles.requireWritable(directory.resolve("results.json"));
    Optional<Path> folder =
        networks.isEmpty() ? Optional.empty() : Optional.of(models.folder(networks));
    if (!workloads.isEmpty()) {
      Bench.Results results =
          new Bench(memory.model(), directory, err()::println).run(workloads, builds, jobs);
      BenchFiles.write(directory, results, builds, memory.model());
      out().print(BenchFiles.table(results.rows()));
    }
    folder
        .map(files -> new NetworkBench(files, memory.model(), directory, err()))
        .ifPresent(bench -> out().print(bench.run(networks, builds)));
    out().println("every run equals the golden model; the results are in " + directory);
    return ExitStatus.DONE;
  }

  /** A filter that fits none of the build's own workloads looks among all. */
  private List<Workload> chosen(List<Workload> suiting) {
    Set<Workload> chosen = new HashSet<>(filters.isEmpty() ? suiting : List.of());
    for (String filter : filters) {
      Predicate<Workload> fits = workload -> matches(workload.name(), filter);
      List<Workload> found =
          (suiting.stream().anyMatch(fits) ? suiting : Workloads.all())
              .stream().filter(fits).toList();
      if (found.isEmpty()
          && NetworkBench.MODELS.stream().noneMatch(m -> matches(m.name(), filter))) {
        throw new BadInputException(
            "no workload's name contains '" + filter + "'; merit bench --list shows them");
      }
      chosen.addAll(found);
    }
    return Workloads.all().stream().filter(chosen::contains).toList();
  }

  /** A filter that fits no workload looks among the networks. */
  private List<NetworkBench.Model> networks(BuildConfig build) {
    List<String> left =
        filters.stream()
            .filter(filter -> Workloads.all().stream().noneMatch(w -> matches(w.name(), filter)))
            .toList();
    return filters.isEmpty()
        ? models.unfiltered(build)
        : NetworkBench.MODELS.stream()
            .filter(model -> left.stream().anyMatch(filter -> matches(model.name(), filter)))
            .toList();
  }

  private static boolean matches(String name, String filter) {
    return name.toLowerCase(Locale.ROOT).contains(filter.strip().toLowerCase(Locale.ROOT));
  }
}
