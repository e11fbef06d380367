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
import merit.ref.contract.BuildConfig;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other people's trained networks, against ONNX Runtime. The long cases need the make target. */
class TrainedNetworksTest {
  private static final Path DATA = Path.of(System.getenv().getOrDefault("MERIT_TEST_MODELS", ""));
  private static final String FULL = "merit.networks.full";
  private static final int DIGITS = 10;

  @BeforeEach
  void needsTheFiles() {
    assumeTrue(!DATA.toString().isEmpty(), "MERIT_TEST_MODELS is not set: see docs/test-models.md");
  }

  @ParameterizedTest
  @CsvSource({"32, 0.001", "16, 0.01"})
  void mnistLogitsOfSomeDigits(int accBits, double share) {
    assertThat(ModelTrial.error(mnist(20, accBits).output(), head("logits-float", 20)))
        .isLessThan(share);
  }

  @ParameterizedTest
  @CsvSource({"32", "16"})
  @EnabledIfSystemProperty(named = FULL, matches = "true")
  void mnistOnAThousandDigits(int accBits) {
    ModelTrial trial = mnist(1000, accBits);
    float[] labels = head("labels", 1000).data();
    long right =
        IntStream.range(0, labels.length)
            .filter(n -> largest(trial.output().data(), n * DIGITS, DIGITS) == (int) labels[n])
            .count();
    double error = ModelTrial.error(trial.output(), head("logits-float", 1000));
    summarize(trial, "%d right, logits within %.4f %% of the range".formatted(right, 100 * error));
    assertThat(right).isGreaterThanOrEqualTo(983);
    assertThat(error).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({
    "resnet8, chelsea, 1, 32",
    "resnet8, camera, 1, 32",
    "vww-mobilenet, chelsea, 255, 32",
    "vww-mobilenet, camera, 255, 32",
    "resnet8, chelsea, 1, 16",
    "resnet8, camera, 1, 16",
    "vww-mobilenet, chelsea, 255, 16",
    "vww-mobilenet, camera, 255, 16"
  })
  void classifiersAgreeOnPhotographs(String name, String photograph, int divisor, int accBits) {
    ModelTrial trial =
        picture("mlperf-tiny-" + name, photograph, Pictures.Fit.RESIZE, divisor, accBits);
    FloatTensor expected = trial.reference();
    int classes = expected.data().length;
    int winner = largest(expected.data(), 0, classes);
    double difference = ModelTrial.largestDifference(trial.output(), expected);
    summarize(
        trial,
        "%s is class %d at %.4f, probabilities within %.5f"
            .formatted(photograph, winner, expected.data()[winner], difference));
    assertThat(largest(trial.output().data(), 0, classes)).isEqualTo(winner);
    assertThat(difference).isLessThan(0.02);
  }

  @ParameterizedTest
  @CsvSource({"32, 45", "16, 40"})
  @EnabledIfSystemProperty(named = FULL, matches = "true")
  void espcnEnlargesACrop(int accBits, int leastDecibels) {
    ModelTrial trial = picture("super-resolution-10", "camera", Pictures.Fit.CROP, 255, accBits);
    float[] expected = trial.reference().data();
    float[] actual = trial.output().data();
    double meanSquare =
        IntStream.range(0, expected.length)
            .mapToDouble(at -> Math.pow(actual[at] - expected[at], 2))
            .average()
            .orElseThrow();
    double decibels = -10 * Math.log10(meanSquare);
    summarize(trial, "PSNR %.1f dB".formatted(decibels));
    assertThat(decibels).isGreaterThan(leastDecibels);
  }

  @ParameterizedTest
  @CsvSource({"32", "16"})
  @EnabledIfSystemProperty(named = "merit.networks.rtl", matches = "true")
  void resNetKeepsOneTauBusy(int accBits) {
    Path file = DATA.resolve("mlperf-tiny-resnet8.onnx");
    BuildConfig build = BuildConfig.builder().taus(1).accBits(accBits).build();
    ModelTrial trial =
        ModelTrial.onRtl(file, picture(file, "chelsea", Pictures.Fit.RESIZE, 1), build);
    double utilization =
        (double) trial.network().operations()
            / trial.run().total().count(Figures.CYCLES)
            / build.alus();
    summarize(trial, "utilization %.3f on one TAU".formatted(utilization));
    assertThat(utilization).isGreaterThanOrEqualTo(0.8);
  }

  private static ModelTrial mnist(int count, int accBits) {
    FloatTensor images = divide(head("images", count), 255);
    return ModelTrial.of(DATA.resolve("mnist-8.onnx"), Map.of("Input3", images), accBits);
  }

  private static FloatTensor head(String part, int count) {
    FloatTensor all = TensorFiles.readFloats(DATA.resolve("mnist-1000-" + part + ".npy"));
    List<Integer> shape = new ArrayList<>(all.shape());
    int perSample = all.data().length / shape.set(0, count);
    return new FloatTensor(shape, Arrays.copyOf(all.data(), count * perSample));
  }

  private static ModelTrial picture(
      String model, String name, Pictures.Fit fit, int divisor, int accBits) {
    Path file = DATA.resolve(model + ".onnx");
    return ModelTrial.of(file, picture(file, name, fit, divisor), accBits);
  }

  private static Map<String, FloatTensor> picture(
      Path file, String name, Pictures.Fit fit, int divisor) {
    OnnxModel.Input input = OnnxModel.read(file).inputs().get(0);
    FloatTensor pixels = Pictures.read(DATA.resolve(name + ".png"), input, fit);
    return Map.of(input.name(), divide(pixels, divisor));
  }

  private static FloatTensor divide(FloatTensor tensor, int divisor) {
    for (int at = 0; at < tensor.data().length; at++) {
      tensor.data()[at] /= (float) divisor;
    }
    return tensor;
  }

  private static int largest(float[] values, int first, int count) {
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparing(n -> values[first + n]))
        .orElseThrow();
  }

  private static void summarize(ModelTrial trial, String result) {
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
