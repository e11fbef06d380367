package merit.verif.bench;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import merit.compiler.CompiledKernel;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Placement;
import merit.verif.sim.MemoryModel;

/** {@code make bench-memory}: what a slow memory and unaligned tensors cost the default build. */
public final class MemoryBench {
  private static final MemoryModel SLOW = new MemoryModel.Ddr3(8, 2, 40, 8);
  private static final List<BenchLayer> LAYERS =
      List.of(
          new BenchLayer("conv", "C=32 M=32 H=32 W=32"),
          new BenchLayer("conv", "C=3 M=32 H=64 W=64"),
          new BenchLayer("conv", "C=64 M=64 H=28 W=28 K=1"),
          new BenchLayer("conv_depthwise", "C=32 H=56 W=56"),
          new BenchLayer("depthwise_int8", "C=32 H=56 W=56"));

  private MemoryBench() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    for (BenchLayer layer : LAYERS) {
      long cycles = cycles(layer, MemoryModel.ddr3(), Placement::aligned);
      System.out.printf(
          "%-32s %,8d cycles; slow memory %+.1f %%, unaligned %+.1f %%%n",
          layer,
          cycles,
          100.0 * cycles(layer, SLOW, Placement::aligned) / cycles - 100,
          100.0 * cycles(layer, MemoryModel.ddr3(), Placement::unaligned) / cycles - 100);
    }
  }

  private static long cycles(
      BenchLayer layer, MemoryModel memory, Function<Kernel, Placement> placement) {
    BuildConfig build = BuildConfig.defaults();
    CompiledKernel compiled = CoSimulation.compile(layer.kernel(), build, memory);
    try (CoSimulation rtl = new CoSimulation(build, memory, BenchLayer.SEED)) {
      return layer.run(rtl, compiled, placement.apply(compiled.kernel())).measurement().cycles();
    }
  }
}
