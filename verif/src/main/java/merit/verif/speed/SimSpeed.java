package merit.verif.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import merit.compiler.CompiledKernel;
import merit.gen.Generator;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.sim.model.BuildCache;
import merit.sim.model.BuiltModel;
import merit.verif.bench.BenchLayer;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Device;
import merit.verif.cosim.Models;
import merit.verif.cosim.Placement;
import merit.verif.sim.HarnessCost;
import merit.verif.sim.MemoryModel;
import merit.verif.sim.Simulator;
import org.apache.commons.io.file.PathUtils;

/** {@code make bench-sim}: the time to build and run the Verilated model, and the bench's share. */
public final class SimSpeed {
  private static final BenchLayer WORK = new BenchLayer("conv", "C=32 M=32 H=32 W=64");
  private static final int ROUNDS = 3;

  private SimSpeed() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("merit-speed");
    try {
      BuildCache cache = new BuildCache(folder);
      // The first build of a cache also compiles the bench and Verilator's runtime.
      build(cache, BuildConfig.builder().taus(2).lanes(4).build());
      double[] few = measure(cache, 4);
      double[] many = measure(cache, 32);
      System.out.printf(
          "from 4 to 32 TAUs: build %.2f times, cycle %.1f times%n",
          many[0] / few[0], many[1] / few[1]);
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }

  /** Returns the seconds to build and the microseconds per cycle. */
  private static double[] measure(BuildCache cache, int taus) {
    BuildConfig build = BuildConfig.builder().taus(taus).accBits(16).build();
    long start = System.nanoTime();
    BuiltModel model = build(cache, build);
    double seconds = (System.nanoTime() - start) / 1e9;

    Kernel kernel = WORK.kernel();
    MemoryModel memory = MemoryModel.ddr3();
    CompiledKernel compiled = CoSimulation.compile(kernel, build, memory);
    double bench = Double.POSITIVE_INFINITY;
    double bare = Double.POSITIVE_INFINITY;
    try (Simulator simulator = new Simulator(model, memory, 1)) {
      for (int round = 0; round < ROUNDS; round++) {
        HarnessCost cost =
            simulator.measure(
                memory,
                1,
                sim -> new Device(sim, build).run(compiled, Placement.aligned(kernel)::of));
        bench = Math.min(bench, cost.benchNanos() / 1e3 / cost.cycles());
        bare = Math.min(bare, cost.bareNanos() / 1e3 / cost.cycles());
      }
    }
    System.out.printf(
        "%2d TAUs: built in %.0f s; %.1f us a cycle, of which the bare model %.1f (bench and ddr3 add %.0f %%)%n",
        taus, seconds, bench, bare, 100 * (bench / bare - 1));
    return new double[] {seconds, bench};
  }

  private static BuiltModel build(BuildCache cache, BuildConfig build) {
    return Simulator.builder(cache, Models.fast(build))
        .build(build.flags(), Generator.generate(build)::writeTo);
  }
}
