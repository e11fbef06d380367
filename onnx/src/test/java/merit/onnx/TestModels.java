package merit.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import merit.compiler.network.Figures;
import merit.onnx.model.OnnxModel;
import merit.onnx.picture.Pictures;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;

/** The files of docs/test-models.md. A test that asks for one is skipped if there are none. */
final class TestModels {
  private TestModels() {}

  static Path file(String name) {
    String folder = System.getenv().getOrDefault("MERIT_TEST_MODELS", "");
    assumeTrue(!folder.isEmpty(), "MERIT_TEST_MODELS is not set: see docs/test-models.md");
    return Path.of(folder, name);
  }

  /** The first rows of one of the MNIST files. */
  static FloatTensor digits(String part, int count) {
    FloatTensor all = TensorFiles.readFloats(file("mnist-1000-" + part + ".npy"));
    List<Integer> shape = new ArrayList<>(all.shape());
    int perSample = all.data().length / shape.set(0, count);
    return new FloatTensor(shape, Arrays.copyOf(all.data(), count * perSample));
  }

  static Map<String, FloatTensor> picture(Path model, String name, Pictures.Fit fit, int divisor) {
    OnnxModel.Input input = OnnxModel.read(model).inputs().get(0);
    return Map.of(input.name(), divide(Pictures.read(file(name + ".png"), input, fit), divisor));
  }

  static FloatTensor divide(FloatTensor tensor, int divisor) {
    for (int at = 0; at < tensor.data().length; at++) {
      tensor.data()[at] /= (float) divisor;
    }
    return tensor;
  }

  /** The place of the largest among some values. */
  static int largest(FloatTensor tensor, int first, int count) {
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparing(n -> tensor.data()[first + n]))
        .orElseThrow();
  }

  /** Prints a result, and checks that no value lost bits on the way to it. */
  static void summarize(ModelTrial trial, String result) {
    Figures total = trial.run().total();
    System.out.printf(
        "%s, %d bits, %d kernels: %s; %s%n",
        trial.file().getFileName(),
        trial.network().accBits(),
        trial.network().launches().size(),
        result,
        total.count(Figures.CYCLES) == 0
            ? "golden model"
            : total.count(Figures.CYCLES) + " cycles");
    assertThat(total.count(Figures.SATURATED) + total.count(Figures.WRAPPED)).isZero();
  }
}
