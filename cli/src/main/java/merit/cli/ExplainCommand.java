package merit.cli;

import java.util.List;
import merit.onnx.Network;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Pipeline;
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
    Planning planning = new Planning(build, model, err());
    if (source.isModel()) {
      Network network = models.compile(source.model(), build, out()).network();
      NetworkExplanation.of(network, planning.of(network)).print(out());
      return ExitStatus.DONE;
    }
    models.requireUnused();
    Pipeline file = source.parse();
    if (file.isKernel()) {
      out().print(CoSimulation.compile(file.nests().get(0), build, model).explain());
    } else {
      new NetworkExplanation(planning.of(file), List.of()).print(out());
    }
    return ExitStatus.DONE;
  }
}
