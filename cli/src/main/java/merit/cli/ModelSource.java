package merit.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A model's options for the commands that compile it and do not run it. */
final class ModelSource {
  private static final long SEED = 1;

  @Option(
      names = "--input",
      paramLabel = "NAME=FILE",
      description = "Model: data that sets symbolic sizes and, without --calibrate, the scales.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--output",
      paramLabel = "NAME",
      description = "Model: make an inner tensor an output, and leave out all behind it.")
  private List<String> outputs = new ArrayList<>();

  @Mixin private final OnnxOptions options = new OnnxOptions();

  OnnxOptions.Compiled compile(OnnxModel model, BuildConfig build, PrintWriter out) {
    return options.compile(Bindings.endingAt(model, outputs), inputs, SEED, build, out);
  }

  boolean savesKernels() {
    return options.savesKernels();
  }

  void requireUnused() {
    options.requireUnused();
    if (!inputs.isEmpty() || !outputs.isEmpty()) {
      throw new BadInputException("this command takes --input and --output only for .onnx models");
    }
  }
}
