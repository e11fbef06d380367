package merit.cli;

import java.util.Map;
import java.util.Objects;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Launch;
import merit.onnx.Network;
import merit.ref.contract.BuildConfig;
import merit.verif.cosim.CoSimulation;
import merit.verif.sim.MemoryModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "explain", description = "Show how a kernel or a model is compiled for a build.")
final class ExplainCommand extends Subcommand {
  @Mixin private final KernelOptions source = new KernelOptions();
  @Mixin private final ModelSource models = new ModelSource();
  @Mixin private final MemoryOptions memory = new MemoryOptions();
  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    BuildConfig build = buildOptions.build();
    MemoryModel model = memory.model();
    if (source.isModel()) {
      Network network = models.compile(source.model(), build, out());
      explain(network, network.compile(kernel -> CoSimulation.compile(kernel, build, model)));
    } else {
      models.requireUnused();
      out().print(CoSimulation.compile(source.parse(), build, model).explain());
    }
    return ExitStatus.DONE;
  }

  private void explain(Network network, Map<String, CompiledKernel> kernels) {
    for (Launch launch : network.launches()) {
      out().printf("%n==== %s ====%n%s%n", launch.name(), launch.source());
      out().print(Objects.requireNonNull(kernels.get(launch.name())).explain());
      out().println("Byte offsets in memory: " + launch.offsets());
    }
    out().printf("%n==== The network ====%n");
    network.inputs().forEach(port -> explain("input ", port));
    network.outputs().forEach(port -> explain("output", port));
    NetworkReport.notes(network).forEach(out()::println);
    out()
        .printf(
            "Memory: %,d bytes, of which %,d are weights%nPredicted cycles: %,d for one sample%n",
            network.memoryBytes(),
            (long) Short.BYTES * network.weights().data().length,
            kernels.values().stream().mapToLong(CompiledKernel::predictedCycles).sum());
  }

  private void explain(String kind, Network.Port port) {
    out()
        .printf(
            "%s %s%s: %d fraction bits, at byte %d%n",
            kind, port.name(), port.shape(), port.fraction(), port.offset());
  }
}
