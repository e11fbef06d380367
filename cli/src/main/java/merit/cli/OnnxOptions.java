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
import merit.onnx.NetworkSource;
import merit.onnx.layer.Target;
import merit.onnx.layer.View;
import merit.onnx.model.Importer;
import merit.onnx.model.OnnxModel;
import merit.onnx.model.Refusals;
import merit.onnx.picture.Pictures;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.ref.io.Shell;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that only an ONNX model takes, and the way from them to a compiled network. */
final class OnnxOptions {
  /** A network with the data that it was compiled for. */
  record Compiled(Network network, Batch data, Batch calibration) {}

  /** What a float model's tensors become. */
  enum Data {
    INT16,
    INT8
  }

  @Option(
      names = "--data",
      paramLabel = "int16|int8",
      description = "Model: the type that its float tensors get (default int16).")
  private Data data = Data.INT16;

  @Option(
      names = "--calibrate",
      paramLabel = "NAME=FILE",
      description = "Model: choose the scales from this file or folder of pictures, not --input.")
  private List<String> calibration = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "NAME=S",
      description = "Model: a tensor is its file's values times S, as in x=1/255 or x=1,2,4.")
  private List<String> scales = new ArrayList<>();

  @Option(names = "--offset", paramLabel = "NAME=V", description = "Model: and then plus V.")
  private List<String> offsets = new ArrayList<>();

  @Option(
      names = "--fit",
      paramLabel = "exact|crop|resize",
      description = "Model: what to do with a picture of another size (default exact).")
  private Pictures.Fit fit = Pictures.Fit.EXACT;

  @Option(
      names = "--save-kernels",
      paramLabel = "DIR|FILE.merit",
      description = "Model: save each kernel in DIR, or all as one file, with its data in FILE/.")
  private @Nullable Path kernelFolder;

  /** As with {@code --data int8} and no other option. */
  static OnnxOptions inEightBits() {
    OnnxOptions options = new OnnxOptions();
    options.data = Data.INT8;
    return options;
  }

  /** For a kernel, on which these options would do nothing. */
  void requireUnused() {
    if (Stream.of(calibration, scales, offsets).anyMatch(list -> !list.isEmpty())
        || fit != Pictures.Fit.EXACT
        || data != Data.INT16
        || kernelFolder != null) {
      throw new BadInputException(
          "--data, --calibrate, --scale, --offset, --fit and --save-kernels are only for .onnx models");
    }
  }

  boolean savesKernels() {
    return kernelFolder != null;
  }

  FileScale scaling(OnnxModel model, String tensor) {
    List<String> known =
        Stream.concat(inputNames(model).stream(), model.outputs().stream()).toList();
    return new FileScale(
        tensor,
        Bindings.reals("--scale", scales, known).getOrDefault(tensor, List.of(1.0)),
        Bindings.reals("--offset", offsets, known).getOrDefault(tensor, List.of(0.0)));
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
    Refusals missing = new Refusals();
    for (OnnxModel.Input input : model.inputs()) {
      if (!inputFiles.containsKey(input.name()) && !canMakeUp(input)) {
        String problem = input.isReal() ? "its shape is open" : "it is " + input.typeName();
        missing.add("input", input.name(), problem + ", so it cannot be made up; give --input");
      }
    }
    Importer.requireNone(model, missing);

    Map<String, FloatTensor> given = new LinkedHashMap<>();
    Map<String, FloatTensor> typical = new LinkedHashMap<>();
    for (OnnxModel.Input input : model.inputs()) {
      Path file = inputFiles.get(input.name());
      Path calibrationFile = calibrationFiles.get(input.name());
      given.put(input.name(), file == null ? random(input, seed) : read(model, input, file));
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
    Batch batch = Batch.of(model, given);
    Batch calibrating = batch.replacing(typical);
    Target target = new Target(build, data == Data.INT8);
    Network network = NetworkCompiler.compile(model, batch, calibrating, target);
    if (kernelFolder != null) {
      save(network, batch, kernelFolder, out);
    }
    return new Compiled(network, batch, calibrating);
  }

  private static void save(Network network, Batch batch, Path target, PrintWriter out) {
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    String name = String.valueOf(target.getFileName());
    if (!FilenameUtils.isExtension(name, "merit") || FilenameUtils.getBaseName(name).isEmpty()) {
      for (Launch launch : network.launches()) {
        files.put(target.resolve(launch.name() + ".merit"), AtomicFiles.text(launch.source()));
      }
      AtomicFiles.writeAll(files, List.of());
      return;
    }
    Path folder = target.resolveSibling(FilenameUtils.getBaseName(name));
    NetworkSource source = NetworkSource.of(network, batch);
    source
        .data()
        .forEach((input, data) -> files.put(folder.resolve(input + ".npy"), TensorFiles.npy(data)));
    files.put(target, AtomicFiles.text(source.text()));
    AtomicFiles.writeAll(files, List.of());
    out.printf(
        "saved the network; run it with: merit run %s --input-folder %s%n",
        Shell.quote(target.toString()), Shell.quote(folder.toString()));
  }

  private FloatTensor read(OnnxModel model, OnnxModel.Input input, Path file) {
    FloatTensor tensor =
        Pictures.arePictures(file) ? Pictures.read(file, input, fit) : TensorFiles.readFloats(file);
    return scaling(model, input.name()).fromFile(tensor, input.shape().size());
  }

  private static boolean canMakeUp(OnnxModel.Input input) {
    return (input.isReal() || input.isByte())
        && input.ranked()
        && input.shape().lastIndexOf(OnnxModel.SYMBOLIC) <= 0;
  }

  /** Values from 0 to 1 or any bytes, and one sample if the first axis is symbolic. */
  private static FloatTensor random(OnnxModel.Input input, long seed) {
    List<Integer> shape = input.shape().stream().map(Math::abs).toList();
    SplittableRandom random = new SplittableRandom(31 * seed + input.name().hashCode());
    float[] values = new float[View.elements(shape)];
    for (int at = 0; at < values.length; at++) {
      values[at] = input.isByte() ? (float) input.cast(random.nextInt()) : random.nextFloat();
    }
    return new FloatTensor(shape, values);
  }

  private static List<String> inputNames(OnnxModel model) {
    return model.inputs().stream().map(OnnxModel.Input::name).toList();
  }
}
