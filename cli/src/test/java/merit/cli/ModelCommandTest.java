package merit.cli;

import static merit.cli.Invocation.merit;
import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import merit.onnx.OnnxBuilder;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on an ONNX model. */
class ModelCommandTest {
  @TempDir Path folder;

  private final OnnxBuilder m = new OnnxBuilder(17, 3);

  private Path model(String output) {
    return m.save(folder.resolve("model.onnx"), output);
  }

  private Path floats(String name, List<Integer> shape, float... values) {
    Path file = folder.resolve(name);
    TensorFiles.write(file, new FloatTensor(shape, values));
    return file;
  }

  /** Four pixels wide and two high. */
  private Path greyPicture() {
    Path file = folder.resolve("in.png");
    TensorFiles.write(
        file, new Tensor(List.of(2, 4), new short[] {0, 10, 100, 200, 20, 30, 50, 250}));
    return file;
  }

  private static Invocation golden(Object... arguments) {
    return merit(
        Stream.concat(Stream.of("run", "--engine=golden"), Stream.of(arguments)).toArray());
  }

  @Test
  void runsABatchAndReportsEachLayer() throws IOException {
    Path model =
        model(m.node("Softmax", m.node("Relu", m.node("Mul", m.input("x", 1, 2), m.scalar(3)))));
    Path x = floats("x.npy", List.of(2, 2), (float) Math.log(3) / 3, -5, -1, -2);
    Path y = folder.resolve("y.npy");
    Path report = folder.resolve("report.json");
    Invocation run =
        golden(
            model,
            "--input",
            "x=" + x,
            "--output",
            "Softmax2=" + y,
            "--report",
            report,
            "--save-kernels",
            folder);
    assertThat(run.err()).isEmpty();
    assertThat(run.out()).contains("Mul Relu", "2 samples", "on the host: Softmax2 (Softmax)");
    assertThat(TensorFiles.readFloats(y, "y", List.of(2, 2)).data())
        .containsExactly(new float[] {0.75f, 0.25f, 0.5f, 0.5f}, within(1e-3f));
    JsonNode json = new ObjectMapper().readTree(report.toFile());
    assertThat(json.get("operations").asInt()).isEqualTo(4);
    assertThat(json.at("/layers/0/nodes/1/name").asText()).isEqualTo("Relu1");
    assertThat(json.at("/layers/0/saturated").toString()).isEqualTo("0");
    assertThat(json.at("/hostNodes/0").asText()).contains("Softmax2");
    assertThat(golden(folder.resolve("k000_mul.merit")).status()).isZero();
  }

  private Path branchingModel() {
    String x = m.input("x", 1, 3, 14, 15);
    String wide =
        m.node("Conv", x, m.weights(6, 3, 3, 3), m.weights(6), attribute("auto_pad", "SAME_UPPER"));
    String both = m.node("Concat", m.node("Relu", wide), m.node("Tanh", x), attribute("axis", 1));
    String pooled = m.node("MaxPool", both, ints("kernel_shape", 2, 2), ints("strides", 2, 2));
    return model(m.node("MatMul", m.node("Flatten", pooled), m.weights(441, 5)));
  }

  @Test
  void theRtlGivesTheGoldenModelsFileAndItsFigures() throws IOException {
    Path model = branchingModel();
    Path x = folder.resolve("x.npy");
    TensorFiles.write(x, m.random(-2, 2, List.of(2, 3, 14, 15)));
    Path report = folder.resolve("report.json");
    Path rtl = folder.resolve("rtl.npy");
    Path golden = folder.resolve("golden.npy");
    Path page = folder.resolve("report.html");
    Invocation run =
        merit(
            "run",
            model,
            "--input",
            "x=" + x,
            "--output",
            "MatMul6=" + rtl,
            "--report",
            report,
            "--report",
            page);
    assertThat(run.out()).as(run.err()).contains("match: ");
    golden(model, "--input", "x=" + x, "--output", "MatMul6=" + golden);
    assertThat(rtl).hasSameBinaryContentAs(golden);

    JsonNode json = new ObjectMapper().readTree(report.toFile());
    long cycles = json.get("layers").valueStream().mapToLong(l -> l.get("cycles").asLong()).sum();
    assertThat(json.get("cycles").asLong()).isPositive().isEqualTo(cycles);
    assertThat(json.get("utilization").asDouble())
        .isCloseTo(json.get("operations").asDouble() / (double) (128 * cycles), within(1e-9));
    assertThat(json.at("/layers/0/dramWriteBytes").asLong())
        .isGreaterThanOrEqualTo(2 * 6 * 14 * 15 * 2);
    assertThat(json.at("/tauCycles/issuing").asLong()).isPositive();
    assertThat(page)
        .content()
        .containsSubsequence(">Match<", "Slowest layer", "The cycles of each layer");
  }

  @Test
  void explainShowsEachKernelAndTheMemory() {
    assertThat(merit("explain", branchingModel()).out())
        .containsSubsequence(
            "k000_conv",
            "# Relu1 (Relu)",
            "parallel m < 6",
            "Tiles",
            "lookup(",
            "k003_matmul",
            "input  x[1, 3, 14, 15]",
            "Memory: ");
  }

  @Test
  void calibrationSetsTheScalesAndSaturationIsSaid() {
    Path model = model(m.node("Relu", m.input("x", 1, 2)));
    Path x = floats("x.npy", List.of(1, 2), 0.5f, 100);
    Path typical = floats("typical.npy", List.of(2, 2), 0, 0.5f, -1, 0);
    Invocation run = golden(model, "--input", "x=" + x, "--calibrate", "x=" + typical);
    assertThat(run.out()).contains("[0.5000, 1.9999]");
    assertThat(run.err()).contains("1 input values saturated");
  }

  @Test
  void aPictureIsResizedScaledAndRepeatedAsRgb() {
    Path model = model(m.node("Identity", m.input("x", 1, 3, 1, 2)));
    String input = "x=" + greyPicture();
    assertThat(golden(model, "--input", input).err()).contains("4 wide and 2 high", "--fit resize");
    assertThat(
            golden(model, "--input", input, "--fit=resize", "--scale=x=1/10", "--offset=x=-2")
                .out())
        .contains("[-0.5000, 13.0000, -0.5000, 13.0000, -0.5000, 13.0000]");
  }

  @Test
  void aCropGoesThroughAChannelsLastModelAndBackToAPicture() {
    Path model = model(m.node("Mul", m.input("x", 1, -2, 2, 1), m.scalar(3)));
    Path out = folder.resolve("out.png");
    golden(
        model,
        "--input",
        "x=" + greyPicture(),
        "--fit=crop",
        "--scale=x=1/255",
        "--scale=Mul0=1/255",
        "--output",
        "Mul0=" + out);
    assertThat(TensorFiles.read(out).data()).containsExactly(30, 255, 90, 150);
  }

  @Test
  void badUseEndsInStatusTwoWithTheCause() {
    Path model = model(m.node("Elu", m.input("image", 1, 2), attribute("alpha", 1f)));
    assertRefused(golden(model), "node Elu0 (Elu): this operator is not supported");
    assertRefused(golden(model, "--input", "imgae=x.npy"), "did you mean 'image'");
    assertRefused(golden(model, "--scale", "image=0,5"), "'0,5' is not a number");
    assertRefused(golden(model, "-D", "N=1"), "only for kernels");
    assertRefused(golden(Invocation.example("gemm"), "--fit=crop"), "only for .onnx models");
    assertRefused(golden(folder.resolve("none.onnx")), "no such file");
  }

  private static void assertRefused(Invocation run, String cause) {
    assertThat(run.err()).contains(cause);
    assertThat(run.status()).isEqualTo(2);
  }
}
