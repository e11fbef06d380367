package merit.compiler;

import merit.compiler.program.Assembly;
import merit.compiler.tiling.Estimate;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.Tiling;
import merit.ref.contract.Descriptor;
import merit.ref.kernel.Kernel;

/** A kernel that is ready to run on one build. */
public final class CompiledKernel {
  private final Kernel kernel;
  private final Plan plan;
  private final Estimate estimate;
  private final Assembly assembly;
  private final Descriptor descriptor;

  CompiledKernel(Kernel kernel, Plan plan, Estimate estimate) {
    this.kernel = kernel;
    this.plan = plan;
    this.estimate = estimate;
    Tiling tiling = plan.tiling();
    int outerLoops = plan.savedRegisters() > 0 ? tiling.outerLoops() : 0;
    assembly = plan.program().assemble(outerLoops, plan);
    descriptor = DescriptorEncoder.encode(plan, assembly);
  }

  public Kernel kernel() {
    return kernel;
  }

  public Descriptor descriptor() {
    return descriptor;
  }

  public long predictedCycles() {
    return Math.round(estimate.cycles());
  }

  /** How many of those the busiest TAU would take with its data always at hand. */
  public double computeCycles() {
    return estimate.computeCycles();
  }

  /** How many of those keep the DRAM busy. */
  public double memoryCycles() {
    return estimate.memoryCycles();
  }

  /** Every choice that the compiler made, as text. */
  public String explain() {
    return new Explanation(kernel, plan, assembly, estimate, descriptor).text();
  }

  /** The instructions. Not part of the stable API. */
  public Assembly assembly() {
    return assembly;
  }

  /** The tiling and the layouts. Not part of the stable API. */
  public Plan plan() {
    return plan;
  }
}
