package merit.compiler;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import merit.compiler.form.Form;
import merit.compiler.form.Forms;
import merit.compiler.tiling.Estimate;
import merit.compiler.tiling.MemoryTraits;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.Search;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;

/**
 * Compiles a kernel for a build. Each method throws {@link BadInputException} for a kernel that is
 * past a limit, and gives the same result for the same arguments.
 */
public final class KernelCompiler {
  /** How much slower than one lane without waiting a random plan may be. */
  private static final int RANDOM_SLOWDOWN = 2;

  private static final int RANDOM_MIN_CYCLES = 3000;

  private KernelCompiler() {}

  /** Tunes for the paper's DRAM. The result runs with any memory. */
  public static CompiledKernel compile(Kernel kernel, BuildConfig build) {
    return compile(kernel, build, MemoryTraits.PAPER);
  }

  public static CompiledKernel compile(Kernel kernel, BuildConfig build, MemoryTraits memory) {
    return compile(kernel, build, memory, 1);
  }

  /** With only a share of the usual search. */
  public static CompiledKernel compile(
      Kernel kernel, BuildConfig build, MemoryTraits memory, double share) {
    CompiledKernel best = null;
    Search winner = null;
    for (Search search : searches(kernel, build, memory, 0)) {
      if (best == null
          || search.mayBeat(Objects.requireNonNull(winner), (double) best.predictedCycles())) {
        Plan plan = search.best(share);
        Estimate estimate = search.estimate(plan);
        if (best == null || estimate.cycles() < (double) best.predictedCycles()) {
          best = new CompiledKernel(kernel, plan, estimate);
          winner = search;
        }
      }
    }
    return Objects.requireNonNull(best);
  }

  /**
   * Compiles a kernel that is much like one that is compiled already, such as another strip of it.
   * It starts from that one's tiles, which takes a small part of the time.
   */
  public static CompiledKernel compileLike(
      Kernel kernel, CompiledKernel like, MemoryTraits memory) {
    BuildConfig build = like.descriptor().build();
    for (Search search : searches(kernel, build, memory, 0)) {
      Optional<Plan> plan = search.near(like.plan());
      if (plan.isPresent()) {
        return new CompiledKernel(kernel, plan.get(), search.estimate(plan.get()));
      }
    }
    return compile(kernel, build, memory);
  }

  /** About the cycles of a kernel whose data is always at hand. It needs no search. */
  public static double issueCycles(Kernel kernel, BuildConfig build) {
    return searches(kernel, build, MemoryTraits.PAPER, 0).stream()
        .mapToDouble(Search::programCycles)
        .min()
        .orElseThrow();
  }

  /** Draws some legal plan instead of the best, so that tests reach more of the hardware. */
  public static CompiledKernel compileWithRandomPlan(Kernel kernel, BuildConfig build, long seed) {
    List<Search> searches = searches(kernel, build, MemoryTraits.PAPER, seed);
    SplittableRandom random = new SplittableRandom(seed);
    Search search =
        searches.get(Math.min(random.nextInt(searches.size()), random.nextInt(searches.size())));
    Plan plan = search.any(RANDOM_MIN_CYCLES + RANDOM_SLOWDOWN * (double) kernel.operations());
    return new CompiledKernel(kernel, plan, search.estimate(plan));
  }

  /** One for each form that fits the build. If none does, the last one's refusal says why. */
  private static List<Search> searches(
      Kernel kernel, BuildConfig build, MemoryTraits memory, long seed) {
    List<Search> searches = new ArrayList<>();
    BadInputException refusal = null;
    List<Form> forms =
        Rewrites.of(kernel, build).stream().flatMap(one -> Forms.of(one, build).stream()).toList();
    for (Form form : forms) {
      try {
        searches.add(new Search(form, build, memory, seed));
      } catch (BadInputException e) {
        refusal = e;
      }
    }
    if (searches.isEmpty()) {
      throw Objects.requireNonNull(refusal);
    }
    return searches;
  }
}
