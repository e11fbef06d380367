package merit.onnx;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import merit.compiler.network.Figures;
import merit.compiler.network.plan.NetworkPlanner;
import merit.compiler.tiling.MemoryTraits;
import merit.onnx.model.OnnxModel;
import merit.onnx.picture.Pictures;
import merit.ref.contract.BuildConfig;
import merit.ref.tensor.FloatTensor;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other people's trained networks, against ONNX Runtime. The long cases need the make target. */
class TrainedNetworksTest {

  private static final String FULL = "merit.networks.full";
  private static final int DIGITS = 10;

  @ParameterizedTest
  @CsvSource({"32, 0.001", "16, 0.01"})
  void mnistLogitsOfSomeDigits(int accBits, double share) {
    assertThat(ModelTrial.error(mnist(20, accBits).output(), TestModels.digits("logits-float", 20)))
        .isLessThan(share);
  }

  @ParameterizedTest
  @CsvSource({"32", "16"})
  @EnabledIfSystemProperty(named = FULL, matches = "true")
  void mnistOnAThousandDigits(int accBits) {
    ModelTrial trial = mnist(1000, accBits);
    float[] labels = TestModels.digits("labels", 1000).data();
    long right =
        IntStream.range(0, labels.length)
            .filter(n -> TestModels.largest(trial.output(), n * DIGITS, DIGITS) == (int) labels[n])
            .count();
    double error = ModelTrial.error(trial.output(), TestModels.digits("logits-float", 1000));
    TestModels.summarize(
        trial, "%d right, logits within %.4f %% of the range".formatted(right, 100 * error));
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
    int winner = TestModels.largest(expected, 0, classes);
    double difference = ModelTrial.largestDifference(trial.output(), expected);
    TestModels.summarize(
        trial,
        "%s is class %d at %.4f, probabilities within %.5f"
            .formatted(photograph, winner, expected.data()[winner], difference));
    assertThat(TestModels.largest(trial.output(), 0, classes)).isEqualTo(winner);
    assertThat(difference).isLessThan(0.02);
  }

  @ParameterizedTest
  @CsvSource({"32, 45", "16, 40"})
  @EnabledIfSystemProperty(named = FULL, matches = "true")
  void espcnEnlargesACrop(int accBits, int leastDecibels) {
    ModelTrial trial = picture("super-resolution-10", "camera", Pictures.Fit.CROP, 255, accBits);
    double decibels = -20 * Math.log10(ModelTrial.rmsDifference(trial.output(), trial.reference()));
    TestModels.summarize(trial, "PSNR %.1f dB".formatted(decibels));
    assertThat(decibels).isGreaterThan(leastDecibels);
  }

  @ParameterizedTest
  @CsvSource({"32", "16"})
  @EnabledIfSystemProperty(named = "merit.networks.rtl", matches = "true")
  void resNetKeepsOneTauBusy(int accBits) {
    Path file = TestModels.file("mlperf-tiny-resnet8.onnx");
    BuildConfig build = BuildConfig.builder().taus(1).accBits(accBits).build();
    ModelTrial trial =
        ModelTrial.onRtl(
            file, TestModels.picture(file, "chelsea", Pictures.Fit.RESIZE, 1), build, false);
    double utilization =
        (double) trial.network().operations()
            / trial.run().total().count(Figures.CYCLES)
            / build.alus();
    TestModels.summarize(trial, "utilization %.3f on one TAU".formatted(utilization));
    assertThat(utilization).isGreaterThanOrEqualTo(0.8);
  }

  @ParameterizedTest
  @CsvSource({"yunet-320", "squeezenet-fp16"})
  void everyOutputIsWithinOnePercent(String model) {
    ModelTrial trial = picture(model, "chelsea", Pictures.Fit.RESIZE, 1, Integer.SIZE);
    double error =
        trial.references().entrySet().stream()
            .mapToDouble(e -> ModelTrial.error(trial.run().output(e.getKey()), e.getValue()))
            .max()
            .orElseThrow();
    TestModels.summarize(trial, "within %.3f %% of each output's range".formatted(100 * error));
    assertThat(error).isLessThan(0.01);
    assertThat(trial.run().inaccuracies()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"resnet50, 4", "vgg19, 19", "bvlc_alexnet, 0.6", "densenet121, 2.8"})
  @EnabledIfSystemProperty(named = FULL, matches = "true")
  void largeGraphsCompile(String name, double leastBillions) {
    Path file = TestModels.file("light_" + name + ".onnx");
    OnnxModel model = OnnxModel.read(file);
    Batch batch = Batch.of(model, TestModels.picture(file, "chelsea", Pictures.Fit.RESIZE, 255));
    Network network = NetworkCompiler.compile(model, batch, batch, ModelTrial.INT16);
    assertThat(network.operations() / 1e9).isBetween(leastBillions, 1.2 * leastBillions);
    NetworkPlanner planner = new NetworkPlanner(BuildConfig.defaults(), MemoryTraits.PAPER);
    assertThat(network.plan(planner, NetworkPlanner.Progress.SILENT).steps())
        .hasSameSizeAs(network.launches());
  }

  private static ModelTrial mnist(int count, int accBits) {
    FloatTensor images = TestModels.divide(TestModels.digits("images", count), 255);
    return ModelTrial.of(TestModels.file("mnist-8.onnx"), Map.of("Input3", images), accBits);
  }

  private static ModelTrial picture(
      String model, String name, Pictures.Fit fit, int divisor, int accBits) {
    Path file = TestModels.file(model + ".onnx");
    return ModelTrial.of(file, TestModels.picture(file, name, fit, divisor), accBits);
  }
}
