package merit.compiler;

import merit.compiler.tiling.MemoryTraits;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.Search;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.tensor.ElementType;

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
    requireSupported(kernel);
    Search search = new Search(kernel, build, memory, 0);
    Plan plan = search.best();
    return new CompiledKernel(plan, search.estimate(plan));
  }

  /** Draws some legal plan instead of the best, so that tests reach more of the hardware. */
  public static CompiledKernel compileWithRandomPlan(Kernel kernel, BuildConfig build, long seed) {
    requireSupported(kernel);
    Search search = new Search(kernel, build, MemoryTraits.PAPER, seed);
    Plan plan = search.any(RANDOM_MIN_CYCLES + RANDOM_SLOWDOWN * (double) kernel.operations());
    return new CompiledKernel(plan, search.estimate(plan));
  }

  private static void requireSupported(Kernel kernel) {
    if (kernel.tensors().stream().anyMatch(tensor -> tensor.type() != ElementType.INT16)
        || kernel.reads().size() > Limits.READS
        || kernel.product().program().stream().anyMatch(s -> isUnsupported(s.value()))) {
      throw kernel
          .position()
          .error(
              "the accelerator does not run element types, rescale, T[e] or more than 4 taps yet");
    }
  }

  private static boolean isUnsupported(Expr expr) {
    return expr instanceof Expr.Rescale
        || expr instanceof Expr.TableEntry
        || expr.operands().stream().anyMatch(KernelCompiler::isUnsupported);
  }
}
