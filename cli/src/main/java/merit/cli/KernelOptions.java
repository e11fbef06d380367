package merit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file that a command works on, with values for its params. */
final class KernelOptions {
  @Parameters(paramLabel = "FILE", description = "The kernel, a .merit file.")
  private Path file = Path.of("");

  @Option(names = "-D", paramLabel = "NAME=V", description = "Set a param of the kernel.")
  private List<String> params = new ArrayList<>();

  Kernel parse() {
    return KernelParser.parse(file, Bindings.numbers("-D", params));
  }
}
