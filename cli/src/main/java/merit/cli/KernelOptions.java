package merit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.kernel.Pipeline;
import merit.ref.lang.KernelParser;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file that a command works on, with values for its params. */
final class KernelOptions {
  @Parameters(paramLabel = "FILE", description = "A kernel (.merit) or a model (.onnx).")
  private Path file = Path.of("");

  @Option(names = "-D", paramLabel = "NAME=V", description = "Set a param of the kernel.")
  private List<String> params = new ArrayList<>();

  Path file() {
    return file;
  }

  boolean isModel() {
    return OnnxModel.isModel(file);
  }

  OnnxModel model() {
    if (!params.isEmpty()) {
      throw new BadInputException("-D is only for kernels; a model's sizes come from --input");
    }
    return OnnxModel.read(file);
  }

  Pipeline parse() {
    return KernelParser.pipeline(file, Bindings.numbers("-D", params));
  }
}
