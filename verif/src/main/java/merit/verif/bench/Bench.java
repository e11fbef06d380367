package merit.verif.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import merit.compiler.CompiledKernel;
import merit.ref.contract.BuildConfig;
import merit.sim.model.BuiltModel;
import merit.sim.model.Journal;
import merit.sim.tool.Jobs;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Models;
import merit.verif.cosim.Placement;
import merit.verif.sim.MemoryModel;

/**
 * Runs workloads on the RTL, several layers at a time, each checked against the golden model. Every
 * finished layer is saved at once under a name made from all that decides its cycles, so a later
 * run repeats only what is missing or has changed.
 */
public final class Bench {
  /** The table, and the runs that it was summed from. */
  public record Results(List<Row> rows, List<LayerResult> layers) {}

  private record Job(BenchLayer layer, BuildConfig build) {}

  private final MemoryModel memory;
  private final Journal journal;
  private final Consumer<String> log;

  public Bench(MemoryModel memory, Path directory, Consumer<String> log) {
    this.memory = memory;
    this.journal = new Journal(directory, memory.toString());
    this.log = log;
  }

  public Results run(List<Workload> workloads, List<BuildConfig> builds, int threads) {
    // The longest go first, so that no core is left with one at the end.
    List<BenchLayer> layers =
        workloads.stream()
            .flatMap(workload -> workload.parts().stream().map(Workload.Part::layer))
            .distinct()
            .sorted(Comparator.comparingLong(layer -> -layer.kernel().operations()))
            .toList();
    List<Job> jobs =
        builds.stream()
            .flatMap(build -> layers.stream().map(layer -> new Job(layer, build)))
            .distinct()
            .toList();
    List<LayerResult> results =
        Jobs.callAll(
            threads,
            jobs.stream()
                .<Callable<LayerResult>>map(job -> () -> result(job.layer(), job.build()))
                .toList());
    List<Row> rows = new ArrayList<>();
    for (Workload workload : workloads) {
      for (BuildConfig build : builds) {
        rows.add(
            Row.of(
                workload,
                build,
                memory,
                layer -> results.get(jobs.indexOf(new Job(layer, build)))));
      }
    }
    return new Results(rows, results);
  }

  private LayerResult result(BenchLayer layer, BuildConfig build) {
    CompiledKernel compiled = CoSimulation.compile(layer.kernel(), build, memory);
    BuiltModel model =
        Models.build(build, Models.fast(build), () -> log.accept("building " + build));
    String identity =
        "%s %s %s %d"
            .formatted(
                model.folder().getFileName(),
                layer,
                compiled.descriptor(),
                compiled.predictedCycles());
    return journal.recall(identity, LayerResult.class, () -> simulate(layer, compiled, model));
  }

  private LayerResult simulate(BenchLayer layer, CompiledKernel compiled, BuiltModel model) {
    BuildConfig build = compiled.plan().build();
    try (CoSimulation rtl = new CoSimulation(build, model, memory, BenchLayer.SEED)) {
      CoSimulation.Result run = layer.run(rtl, compiled, Placement.aligned(compiled.kernel()));
      String name = layer + " on " + build.taus() + " TAU(s)";
      log.accept(
          String.format(Locale.ROOT, "%s: match, utilization %.3f", name, run.utilization()));
      return LayerResult.of(layer, run);
    }
  }
}
