package merit.cli;

import java.util.Map;
import merit.compiler.CompiledKernel;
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
      Progress progress = new Progress(err(), 1);
      Network network = models.compile(source.model(), build, out()).network();
      Map<String, CompiledKernel> kernels =
          network
              .program()
              .compile(
                  kernel -> CoSimulation.compile(kernel, build, model),
                  progress.of(network.launches().size(), "kernels"));
      new NetworkExplanation(network, kernels, build).print(out());
    } else {
      models.requireUnused();
      out().print(CoSimulation.compile(source.parse(), build, model).explain());
    }
    return ExitStatus.DONE;
  }
}
