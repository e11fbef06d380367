package merit.verif.cosim;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Figures;
import merit.compiler.network.Launch;
import merit.compiler.network.NetworkEngine;
import merit.ref.ToolException;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.kernel.Kernel;

/**
 * Runs a network on the RTL, with its tensors in the simulated DRAM. The golden model runs each
 * kernel on a copy of that memory, only to compare.
 */
public final class RtlNetworkEngine implements NetworkEngine {
  /** Not 0, so that an offset taken for an address shows. */
  private static final long BASE = 1 << 20;

  private final CoSimulation rtl;
  private final Map<String, CompiledKernel> kernels;
  private final Consumer<CompiledKernel> beforeStart;

  /** The kernels are by the name of their launch. The caller closes the simulation. */
  public RtlNetworkEngine(
      CoSimulation rtl, Map<String, CompiledKernel> kernels, Consumer<CompiledKernel> beforeStart) {
    this.beforeStart = beforeStart;
    this.rtl = rtl;
    this.kernels = kernels;
  }

  @Override
  public void write(long offset, short[] values) {
    rtl.simulator().memory().write(BASE + offset, values);
  }

  @Override
  public short[] read(long offset, int count) {
    return rtl.simulator().memory().readShorts(BASE + offset, count);
  }

  @Override
  public Figures run(Launch launch) {
    CompiledKernel compiled = Objects.requireNonNull(kernels.get(launch.name()));
    Kernel kernel = launch.kernel();
    GoldenResult golden =
        GoldenModel.runInto(
            kernel,
            compiled.descriptor().build().accBits(),
            read(launch, kernel.inputs()),
            read(launch, kernel.outputs()));
    beforeStart.accept(compiled);
    Measurement measured;
    try {
      measured = rtl.device().run(compiled, tensor -> BASE + launch.offset(tensor));
    } catch (ToolException e) {
      throw new ToolException(launch.name() + ": " + e.getMessage(), e);
    }
    Comparison comparison = Comparison.of(read(launch, kernel.outputs()), golden.outputs());

    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put(Figures.CYCLES, measured.cycles());
    counts.put("dramReadBytes", measured.readBytes());
    counts.put("dramWriteBytes", measured.writeBytes());
    counts.put("predictedCycles", compiled.predictedCycles());
    counts.put("descriptorBytes", (long) compiled.descriptor().bytes());
    counts.put(Figures.MISMATCHES, comparison.mismatches());
    measured.splitByKey().forEach((key, cycles) -> counts.put("tauCycles." + key, cycles));
    return new Figures(counts, comparison.matches() ? "" : launch.name() + ": " + comparison)
        .plus(Figures.of(golden.warnings()));
  }
}
