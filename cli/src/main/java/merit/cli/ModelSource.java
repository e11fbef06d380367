package merit.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import merit.onnx.Network;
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

  @Mixin private final OnnxOptions options = new OnnxOptions();

  Network compile(OnnxModel model, BuildConfig build, PrintWriter out) {
    return options.compile(model, inputs, SEED, build, out).network();
  }

  void requireUnused() {
    options.requireUnused();
    if (!inputs.isEmpty()) {
      throw new BadInputException("this command takes --input only for .onnx models");
    }
  }
}
