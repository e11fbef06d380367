package merit.cli;

import java.nio.file.Path;
import merit.gpu.Dialect;
import merit.gpu.GpuPipeline;
import merit.ref.io.AtomicFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "emit",
    description = "Write a kernel as tiled CUDA or OpenCL.",
    footer = "Of the build, only the accumulator width matters here.")
final class EmitCommand extends Subcommand {
  @Mixin private final KernelOptions source = new KernelOptions();

  @Option(
      names = "--target",
      required = true,
      paramLabel = "cuda|opencl",
      description = "The language.")
  private Dialect target = Dialect.OPENCL;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "Where to write (default: standard output).")
  private @Nullable Path file;

  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    String text = GpuPipeline.source(source.parse(), buildOptions.build().accBits(), target);
    if (file == null) {
      out().print(text);
    } else {
      AtomicFiles.writeString(file, text);
    }
    return ExitStatus.DONE;
  }
}
