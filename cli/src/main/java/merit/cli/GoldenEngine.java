package merit.cli;

import java.util.List;
import java.util.Map;
import merit.compiler.network.HostEngine;
import merit.compiler.network.NetworkEngine;
import merit.onnx.Network;
import merit.ref.contract.BuildConfig;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.kernel.Pipeline;
import merit.ref.tensor.Tensor;

/** {@code --engine golden}: the golden model alone, so there are no cycles to count. */
record GoldenEngine(BuildConfig build) implements Engine {
  @Override
  public Result run(Pipeline file, Map<String, Tensor> inputs) {
    GoldenResult result = GoldenModel.run(file, build.accBits(), inputs);
    String summary =
        "golden model: %,d operations at %d bits".formatted(file.operations(), build.accBits());
    return new Result(
        result.outputs(), result.warnings(), List.of(summary), Map.of(), "", List.of());
  }

  @Override
  public NetworkEngine load(Network network) {
    return HostEngine.golden(network.flow(), network.accBits());
  }
}
