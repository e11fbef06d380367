package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Launch;
import merit.compiler.network.Span;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;
import merit.ref.lang.KernelPrinter;

/**
 * Plans dataflows for one build and memory. The same dataflow always gives the same plan. A planner
 * remembers the kernels that it has compiled, and may be used from several threads.
 */
public final class NetworkPlanner {
  /**
   * A large tensor that stays whole leaves little room for strips and copies. So a plan is tried
   * with each of these shares of the shared SRAM as the most that one may take.
   */
  private static final double[] LARGEST_WHOLE = {1, 0.5, 0.25, 0};

  private final BuildConfig build;
  private final MemoryTraits memory;
  private final PassCompiler compiler;
  private final Map<String, Double> issueCycles = new ConcurrentHashMap<>();

  /** Hears how many kernels of a total are compiled, from any thread. */
  public interface Progress {
    Progress SILENT = (done, total) -> {};

    void compiled(int done, int total);
  }

  public NetworkPlanner(BuildConfig build, MemoryTraits memory) {
    this.build = build;
    this.memory = memory;
    compiler = new PassCompiler(build, memory);
  }

  public BuildConfig build() {
    return build;
  }

  /** Throws {@link BadInputException} if the build cannot run the launch. */
  public void check(Launch launch) {
    issueCycles(launch);
  }

  public NetworkPlan plan(Dataflow flow, Progress progress) {
    Pace pace = pace(flow);
    Schedule schedule = schedule(flow, pace);
    List<PassCompiler.Job> jobs = new ArrayList<>();
    for (Pass pass : schedule.passes) {
      Set<String> onChip =
          pass.uses().stream()
              .filter(use -> schedule.shared(jobs.size(), use).isPresent())
              .map(use -> use.declared().name())
              .collect(Collectors.toSet());
      jobs.add(new PassCompiler.Job(pass, onChip));
    }
    return new NetworkPlan(flow, build, schedule, compile(jobs, progress), pace);
  }

  /** Each launch whole and with its tensors in DRAM, for a host that starts them one by one. */
  public List<CompiledKernel> oneByOne(Dataflow flow, Progress progress) {
    return compile(
        Pass.wholes(flow).stream().map(pass -> new PassCompiler.Job(pass, Set.of())).toList(),
        progress);
  }

  private List<CompiledKernel> compile(List<PassCompiler.Job> jobs, Progress progress) {
    return compiler.compile(jobs, done -> progress.compiled(done, jobs.size()));
  }

  private Schedule schedule(Dataflow flow, Pace pace) {
    List<Pass> wholes = Pass.wholes(flow);
    int capacity = build.sharedBytes();
    Schedule best = new Schedule(wholes, flow::isInner, capacity, pace, false);
    Chains chains = new Chains(flow, wholes);
    Set<Set<Region>> tried = new HashSet<>();
    for (double share : capacity == 0 ? new double[0] : LARGEST_WHOLE) {
      Predicate<Region> small =
          one -> flow.isInner(one.tensor()) && one.bytes() <= share * capacity;
      Map<Region, Span> residents = SharedSpace.select(wholes, small, capacity);
      if (tried.add(residents.keySet())) {
        List<Pass> passes = new Grouping(wholes, chains, pace, capacity, residents).passes();
        for (boolean reserves : List.of(false, true)) {
          best = best.orFaster(new Schedule(passes, flow::isInner, capacity, pace, reserves));
        }
      }
    }
    for (Pass pass : best.passes) {
      for (List<Pass> passes : HeadStart.tries(best.passes, pass, pace, capacity)) {
        best = best.orFaster(new Schedule(passes, flow::isInner, capacity, pace, best.reserves));
      }
    }
    return best;
  }

  private Pace pace(Dataflow flow) {
    return new Pace(
        build, memory, flow.launches().stream().mapToDouble(this::issueCycles).toArray());
  }

  private double issueCycles(Launch launch) {
    return issueCycles.computeIfAbsent(
        KernelPrinter.print(launch.kernel()),
        unused -> KernelCompiler.issueCycles(launch.kernel(), build));
  }
}
