package merit.cli;

import static merit.cli.Invocation.merit;
import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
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
            "table  T",
            "k003_matmul",
            "input  x[1, 3, 14, 15]",
            "Memory: ",
            "Total: 4 kernels",
            "Worst layers");
  }

  @Test
  void calibrationSetsTheScalesAndSaturationIsSaid() {
    Path model = model(m.node("Relu", m.input("x", 1, 2)));
    Path x = floats("x.npy", List.of(1, 2), 0.5f, 100);
    Path typical = floats("typical.npy", List.of(2, 2), 0, 0.5f, -1, 0);
    Invocation run = golden(model, "--input", "x=" + x, "--calibrate", "x=" + typical);
    assertThat(run.out()).contains("[0.5000, 1.9999]");
    assertThat(run.err()).contains("1 input values saturated", "off by up to 98", "--calibrate");
  }

  @Test
  void bothRunAndCompileMeasureTheError() throws IOException {
    String level = m.node("Add", m.input("x", 1, 1, 40), m.scalar(3000));
    String pooled = m.node("MaxPool", level, ints("kernel_shape", 2), ints("pads", 1, 0));
    Path model = model(m.node("Sub", pooled, m.scalar(3000)));
    Path report = folder.resolve("report.json");
    for (Invocation run :
        List.of(golden(model, "--report", report), merit("compile", model, "-o", folder))) {
      assertThat(run.out()).contains("error of Sub2 against floating point");
      assertThat(run.err()).contains("warning: output 'Sub2' is off", "k000_add");
      assertThat(run.status()).isZero();
    }
    assertThat(new ObjectMapper().readTree(report.toFile()).at("/outputError/Sub2").asDouble())
        .isBetween(0.05, 0.6);
  }

  @Test
  void namingAnInnerTensorCutsOffTheTail() {
    String scores = m.node("Neg", m.input("x", 1, 2));
    Path model = model(m.node("NonMaxSuppression", scores, m.input("boxes", -1, -4)));
    assertRefused(golden(model), "input 'boxes': its shape is open");
    assertRefused(golden(model), "(NonMaxSuppression): this operator is not supported");
    Path x = floats("x.npy", List.of(1, 2), 1, -3);
    assertThat(
            golden(model, "--input", "x=" + x, "--output", "Neg0=" + folder.resolve("y.npy")).out())
        .contains("[-1.0000, 3.0000]");
    assertThat(merit("explain", model, "--output", "Neg0").out()).contains("output Neg0[1, 2]");
    assertRefused(merit("explain", model, "--output", "Neg"), "did you mean 'Neg0'");
  }

  @Test
  void aScaleAndAnOffsetMayDifferByChannel() {
    String picture = "x=" + greyPicture();

    Path first = model(m.node("Identity", m.input("x", 1, 3, 1, 2)));
    assertThat(
            golden(
                    first,
                    "--input",
                    picture,
                    "--fit=resize",
                    "--scale=x=1,1/5,2",
                    "--offset=x=0,1,-30")
                .out())
        .contains("[15.0000, 150.0000, 4.0000, 31.0000, 0.0000, 270.0000]");
    assertRefused(golden(first, "--scale=Identity0=1,2,3,4"), "has not that many channels");
    Path last = model(m.node("Identity", m.input("y", 1, 5, 1, 3)));
    Path y = floats("y.npy", List.of(5, 1, 3), new float[15]);
    assertThat(golden(last, "--input", "y=" + y, "--offset=y=1,2,3").out())
        .contains("[1.0000, 2.0000, 3.0000, 1.0000, 2.0000, 3.0000, 1.0000");
  }

  @Test
  void aFloatModelIsQuantizedFromAFolderOfPictures() throws IOException {
    Path model = model(m.node("Conv", m.input("x", 1, 3, 2, 4), m.weights(2, 3, 1, 2)));
    String picture = "x=" + greyPicture();
    Path kernels = folder.resolve("kernels");
    Invocation run =
        golden(
            model,
            "--data=int8",
            "--input",
            picture,
            "--calibrate",
            "x=" + folder,
            "--save-kernels",
            kernels);
    assertThat(run.err()).isEmpty();
    assertThat(Files.readString(kernels.resolve("k000_conv.merit")))
        .contains("I[2, 4, 3] uint8", "] int8");
    assertRefused(golden(model, "--data=int8", "--acc-bits=16"), "need --acc-bits 24");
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
    Path model = model(m.node("Sin", m.input("image", 1, 2)));
    assertRefused(golden(model), "node Sin0 (Sin): this operator is not supported");
    assertRefused(golden(model, "--input", "imgae=x.npy"), "did you mean 'image'");
    assertRefused(golden(model, "--scale", "image=0,5"), "write decimals with a point");
    assertRefused(golden(model, "--scale", "image=half"), "'half' is not a number");
    assertRefused(golden(model, "-D", "N=1"), "only for kernels");
    assertRefused(golden(Invocation.example("gemm"), "--fit=crop"), "only for .onnx models");
    assertRefused(golden(folder.resolve("none.onnx")), "no such file");
  }

  private static void assertRefused(Invocation run, String cause) {
    assertThat(run.err()).contains(cause);
    assertThat(run.status()).isEqualTo(2);
  }
}
