package merit.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import merit.compiler.network.Launch;
import merit.onnx.Batch;
import merit.onnx.Network;
import merit.onnx.NetworkCompiler;
import merit.onnx.Pictures;
import merit.onnx.layer.View;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that only an ONNX model takes, and the way from them to a compiled network. */
final class OnnxOptions {
  /** A network with the data that it was compiled for. */
  record Compiled(Network network, Batch data) {}

  /** A tensor's real value is its file's value times the scale, plus the offset. */
  record Scaling(double scale, double offset) {}

  @Option(
      names = "--calibrate",
      paramLabel = "NAME=FILE",
      description = "Model: choose the fixed-point scales from this data, not from --input.")
  private List<String> calibration = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "NAME=S",
      description = "Model: a tensor is its file's values times S, as in x=1/255.")
  private List<String> scales = new ArrayList<>();

  @Option(names = "--offset", paramLabel = "NAME=V", description = "Model: and then plus V.")
  private List<String> offsets = new ArrayList<>();

  @Option(
      names = "--fit",
      paramLabel = "exact|crop|resize",
      description = "Model: what to do with a PNG of another size (default exact).")
  private Pictures.Fit fit = Pictures.Fit.EXACT;

  @Option(
      names = "--save-kernels",
      paramLabel = "DIR",
      description = "Model: save its kernels as .merit files.")
  private @Nullable Path kernelFolder;

  /** For a kernel, on which these options would do nothing. */
  void requireUnused() {
    if (Stream.of(calibration, scales, offsets).anyMatch(list -> !list.isEmpty())
        || fit != Pictures.Fit.EXACT
        || kernelFolder != null) {
      throw new BadInputException(
          "--calibrate, --scale, --offset, --fit and --save-kernels are only for .onnx models");
    }
  }

  Scaling scaling(OnnxModel model, String tensor) {
    List<String> known =
        Stream.concat(inputNames(model).stream(), model.outputs().stream()).toList();
    double scale = Bindings.reals("--scale", scales, known).getOrDefault(tensor, 1.0);
    if (scale == 0) {
      throw new BadInputException("--scale " + tensor + " cannot be 0");
    }
    return new Scaling(scale, Bindings.reals("--offset", offsets, known).getOrDefault(tensor, 0.0));
  }

  /** {@code inputs} holds the arguments of {@code --input}. */
  Compiled compile(
      OnnxModel model, List<String> inputs, long seed, BuildConfig build, PrintWriter out) {
    Map<String, Path> inputFiles = Bindings.files("--input", inputs, inputNames(model));
    Map<String, Path> calibrationFiles =
        Bindings.files("--calibrate", calibration, inputNames(model));
    // A misspelt scale should not wait until the outputs are saved.
    Stream.concat(inputNames(model).stream(), model.outputs().stream())
        .forEach(name -> scaling(model, name));
    Map<String, FloatTensor> given = new LinkedHashMap<>();
    Map<String, FloatTensor> typical = new LinkedHashMap<>();
    for (OnnxModel.Input input : model.inputs()) {
      Path file = inputFiles.get(input.name());
      Path calibrationFile = calibrationFiles.get(input.name());
      given.put(input.name(), file == null ? random(model, input, seed) : read(model, input, file));
      if (calibrationFile != null) {
        typical.put(input.name(), read(model, input, calibrationFile));
      }
      if (file == null) {
        out.printf(
            "input  %s%s: not given, so random data with seed %d%s%n",
            input.name(),
            input.describe(),
            seed,
            calibrationFile == null ? "; the scales suit only such data (see --calibrate)" : "");
      }
    }
    Batch data = Batch.of(model, given);
    Network network =
        NetworkCompiler.compile(model, data, data.replacing(typical), build.accBits());
    if (kernelFolder != null) {
      for (Launch launch : network.launches()) {
        AtomicFiles.writeString(kernelFolder.resolve(launch.name() + ".merit"), launch.source());
      }
    }
    return new Compiled(network, data);
  }

  private FloatTensor read(OnnxModel model, OnnxModel.Input input, Path file) {
    Scaling scaling = scaling(model, input.name());
    FloatTensor tensor =
        TensorFiles.isPng(file) ? Pictures.read(file, input, fit) : TensorFiles.readFloats(file);
    float[] values = tensor.data();
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) (values[at] * scaling.scale + scaling.offset);
    }
    return tensor;
  }

  /** Values from 0 to 1, and one sample if the first axis is symbolic. */
  private static FloatTensor random(OnnxModel model, OnnxModel.Input input, long seed) {
    List<Integer> shape = new ArrayList<>(input.shape());
    if (shape.indexOf(OnnxModel.SYMBOLIC) == 0) {
      shape.set(0, 1);
    }
    if (!input.float32() || !input.ranked() || shape.contains(OnnxModel.SYMBOLIC)) {
      throw model.error(
          "the input '%s' %s, so it cannot be made up; give --input %s=FILE"
              .formatted(
                  input.name(),
                  input.float32() ? "has an open shape" : "is not float32",
                  input.name()));
    }
    SplittableRandom random = new SplittableRandom(31 * seed + input.name().hashCode());
    float[] values = new float[View.elements(shape)];
    for (int at = 0; at < values.length; at++) {
      values[at] = random.nextFloat();
    }
    return new FloatTensor(shape, values);
  }

  private static List<String> inputNames(OnnxModel model) {
    return model.inputs().stream().map(OnnxModel.Input::name).toList();
  }
}
