package merit.cli;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.network.Figures;
import merit.compiler.network.HostEngine;
import merit.compiler.network.NetworkEngine;
import merit.gpu.GpuProgram;
import merit.gpu.OpenClDevice;
import merit.gpu.OpenClKernel;
import merit.onnx.Network;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import merit.ref.tensor.Tensor;

/** {@code --engine opencl}: the emitted GPU code, with nothing to compare it against. */
final class OpenClEngine implements Engine {
  private final OpenClDevice device = OpenClDevice.open();
  private final int accBits;

  /** A batch runs each kernel many times, and compiling it takes longer than running it. */
  private final IdentityHashMap<Kernel, OpenClKernel> loaded = new IdentityHashMap<>();

  OpenClEngine(BuildConfig build) {
    accBits = build.accBits();
  }

  @Override
  public Result run(Pipeline file, Map<String, Tensor> inputs) {
    Map<String, Tensor> outputs =
        file.run(inputs, (nest, in, out) -> compiled(nest).runInto(in, out));
    String summary =
        "OpenCL on %s: %,d operations at %d bits"
            .formatted(device.name(), file.operations(), accBits);
    return new Result(
        outputs, List.of(), List.of(summary), Map.of("device", device.name()), "", List.of());
  }

  @Override
  public NetworkEngine load(Network network) {
    return new HostEngine(
        network.flow(),
        (kernel, inputs, outputs) -> {
          compiled(kernel).runInto(inputs, outputs);
          return Figures.NONE;
        });
  }

  @Override
  public void close() {
    loaded.values().forEach(OpenClKernel::close);
    device.close();
  }

  private OpenClKernel compiled(Kernel kernel) {
    return loaded.computeIfAbsent(kernel, k -> device.load(GpuProgram.tiled(k, accBits)));
  }
}
