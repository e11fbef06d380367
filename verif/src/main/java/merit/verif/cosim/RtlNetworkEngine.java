package merit.verif.cosim;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Figures;
import merit.compiler.network.Launch;
import merit.compiler.network.NetworkEngine;
import merit.ref.ToolException;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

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
  public void write(long offset, Tensor tensor) {
    rtl.simulator().memory().write(BASE + offset, tensor);
  }

  @Override
  public Tensor read(long offset, List<Integer> shape, ElementType type) {
    return rtl.simulator().memory().read(BASE + offset, shape, type);
  }

  @Override
  public Figures run(Launch launch) {
    CompiledKernel compiled = Objects.requireNonNull(kernels.get(launch.name()));
    Map<String, Long> addresses = new LinkedHashMap<>(launch.offsets());
    addresses.replaceAll((tensor, offset) -> BASE + offset);
    beforeStart.accept(compiled);
    CoSimulation.Result run;
    try {
      run = rtl.runInPlace(compiled, new Placement(addresses));
    } catch (ToolException e) {
      throw new ToolException(launch.name() + ": " + e.getMessage(), e);
    }
    String mismatch = run.comparison().matches() ? "" : launch.name() + ": " + run.comparison();
    return new Figures(run.counts(), mismatch).plus(Figures.of(run.warnings()));
  }
}
