package merit.cli;

import merit.verif.cosim.CoSimulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "explain", description = "Show how a kernel is compiled for a build.")
final class ExplainCommand extends Subcommand {
  @Mixin private final KernelOptions source = new KernelOptions();
  @Mixin private final MemoryOptions memory = new MemoryOptions();
  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    out()
        .print(
            CoSimulation.compile(source.parse(), buildOptions.build(), memory.model()).explain());
    return ExitStatus.DONE;
  }
}
