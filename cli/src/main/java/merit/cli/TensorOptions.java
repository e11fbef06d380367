package merit.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.ref.BadInputException;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a run's tensors come from and go to. */
final class TensorOptions {
  @Option(
      names = "--input",
      paramLabel = "NAME=FILE",
      description = "Read an input from .npy or .png. One that is not given is random.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--input-folder",
      paramLabel = "DIR",
      description = "Kernel: read each other input from DIR/NAME.npy.")
  private @Nullable Path folder;

  @Option(
      names = "--output",
      paramLabel = "NAME=FILE",
      description = "Save an output, or a model's inner tensor, as .npy or .png.")
  private List<String> outputs = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of all that is random (default 1).")
  private long seed = 1;

  List<String> inputs() {
    return inputs;
  }

  List<String> outputs() {
    return outputs;
  }

  long seed() {
    return seed;
  }

  void requireNoFolder() {
    if (folder != null) {
      throw new BadInputException("--input-folder is only for kernels; give a model --input");
    }
  }

  /** Reads the inputs that were given, and makes up the others and says so. */
  Map<String, Tensor> readInputs(List<TensorDecl> declared, PrintWriter out) {
    Map<String, Path> files = Bindings.files("--input", inputs, names(declared));
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (TensorDecl input : declared) {
      Path file = files.get(input.name());
      if (file == null && folder != null) {
        file = folder.resolve(input.name() + ".npy");
      }
      if (file == null) {
        out.printf(
            "input  %s%s: not given, so random data with seed %d%n",
            input.name(), input.shape(), seed);
        tensors.put(input.name(), random(input, seed));
      } else {
        tensors.put(
            input.name(), TensorFiles.read(file, input.name(), input.shape(), input.type()));
      }
    }
    return tensors;
  }

  static Tensor random(TensorDecl input, long seed) {
    long ownSeed = (seed << Integer.SIZE) + (seed >>> Integer.SIZE) + input.name().hashCode();
    return Tensor.random(input.shape(), input.type(), ownSeed);
  }

  /** The files to save, by output name, checked so that no long run ends in a plain mistake. */
  Map<String, Path> outputFiles(List<TensorDecl> declared) {
    Map<String, List<Integer>> shapes = new LinkedHashMap<>();
    declared.forEach(output -> shapes.put(output.name(), output.shape()));
    return outputFiles(shapes);
  }

  Map<String, Path> outputFiles(Map<String, List<Integer>> shapes) {
    Map<String, Path> files = Bindings.files("--output", outputs, List.copyOf(shapes.keySet()));
    Set<Path> taken = new HashSet<>();
    for (Map.Entry<String, List<Integer>> output : shapes.entrySet()) {
      Path file = files.get(output.getKey());
      if (file != null) {
        TensorFiles.requireWritable(file, output.getValue());
        if (!taken.add(file.toAbsolutePath().normalize())) {
          throw new BadInputException(file + ": two outputs cannot be saved to one file");
        }
      }
    }
    return files;
  }

  private static List<String> names(List<TensorDecl> tensors) {
    return tensors.stream().map(TensorDecl::name).toList();
  }
}
