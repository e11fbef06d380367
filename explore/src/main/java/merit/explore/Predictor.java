package merit.explore;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.compiler.network.Dataflow;
import merit.compiler.network.plan.NetworkPlan;
import merit.compiler.network.plan.NetworkPlanner;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.sim.model.Journal;

/** Compiles the applications as {@code merit run} does, and gives the cycles that it predicts. */
public record Predictor(List<Application> applications, MemoryTraits memory, Journal journal) {
  Prediction predict(BuildConfig build) {
    return journal.recall(build.flags(), Prediction.class, () -> compile(build));
  }

  private Prediction compile(BuildConfig build) {
    List<Long> cycles = new ArrayList<>();
    Map<Bottleneck, Long> paced = new EnumMap<>(Bottleneck.class);
    try {
      applications.forEach(application -> cycles.add(cycles(application, build, paced)));
    } catch (BadInputException e) {
      return new Prediction(List.of(), Map.of(), String.valueOf(e.getMessage()));
    }
    return new Prediction(cycles, paced, "");
  }

  private long cycles(Application application, BuildConfig build, Map<Bottleneck, Long> paced) {
    Dataflow flow = application.flow(build);
    if (application.kind() == Application.Kind.KERNEL) {
      CompiledKernel kernel =
          KernelCompiler.compile(flow.launches().get(0).kernel(), build, memory);
      paced.merge(Bottleneck.of(kernel), kernel.predictedCycles(), Long::sum);
      return kernel.predictedCycles();
    }
    NetworkPlan plan = new NetworkPlanner(build, memory).plan(flow, NetworkPlanner.Progress.SILENT);
    for (NetworkPlan.Step step : plan.steps()) {
      long own = step.compiled().predictedCycles();
      long waiting = step.waitedCycles();
      paced.merge(Bottleneck.of(step.compiled()), own, Long::sum);
      paced.merge(Bottleneck.DRAM, waiting, Long::sum);
      paced.merge(Bottleneck.TRANSFERS, step.predictedCycles() - own - waiting, Long::sum);
    }
    return plan.predictedCycles();
  }
}
