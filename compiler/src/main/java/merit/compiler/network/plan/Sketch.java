package merit.compiler.network.plan;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import merit.compiler.KernelCompiler;
import merit.compiler.network.Dataflow;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;

/**
 * Rough cycles of a dataflow on all builds with the same lanes, in microseconds each. It takes each
 * tensor to move once, so it is hopeful, and only says which builds are worth compiling for.
 */
public final class Sketch {
  /** Strips keep a tensor on chip that is up to about this much larger than the shared SRAM. */
  private static final int STRIPS = 16;

  private final Dataflow flow;
  private final List<Pass> wholes;
  private final double[] tauCycles;

  /** Throws {@link merit.ref.BadInputException} if the build cannot run the dataflow. */
  public Sketch(Dataflow flow, BuildConfig build) {
    this.flow = flow;
    wholes = Pass.wholes(flow);
    tauCycles =
        flow.launches().stream()
            .mapToDouble(one -> KernelCompiler.issueCycles(one.kernel(), build) * build.taus())
            .toArray();
  }

  /** What the instructions take on one TAU. */
  public double issueCycles() {
    return Arrays.stream(tauCycles).sum();
  }

  /** The build may have other TAUs, another bus and other SRAMs. */
  public double cycles(BuildConfig build, MemoryTraits memory) {
    Pace pace =
        new Pace(build, memory, Arrays.stream(tauCycles).map(one -> one / build.taus()).toArray());
    Predicate<Pass.Use> onChip =
        use ->
            flow.isInner(use.region().tensor())
                && use.region().bytes() <= (long) STRIPS * build.sharedBytes();
    return wholes.stream().mapToDouble(pass -> pace.of(pass, onChip).cycles()).sum();
  }

  /** The shared SRAM that would hold all that is alive at any one time. */
  public long liveBytes() {
    return Arrays.stream(SharedSpace.load(SharedSpace.lives(wholes, any -> true), wholes.size()))
        .max()
        .orElse(0);
  }
}
