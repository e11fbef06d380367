package merit.onnx;

import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import merit.onnx.model.OnnxModel;
import merit.ref.tensor.FloatTensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values of very unlike sizes come out right, each by its own range, or the run says that not. */
class RangesTest {
  private static final float[] SIZES = {1e3f, 1, 1e-3f, 30};

  @TempDir Path folder;
  private final OnnxBuilder m = new OnnxBuilder(17, 8);

  private Path save(String output) {
    return m.save(folder.resolve("model.onnx"), output);
  }

  private ModelTrial trial(String output) {
    return ModelTrial.of(save(output), m.data());
  }

  private String conv(String x, int from, int to, int size) {
    double bound = Math.sqrt(6.0 / from / size / size);
    String weights = m.between(-bound, bound, to, from, size, size);
    return m.node("Conv", x, weights, m.weights(to), attribute("auto_pad", "SAME_UPPER"));
  }

  private String unlike(String x) {
    return m.node("Mul", x, m.floats(List.of(4, 1, 1), SIZES));
  }

  private String rawFeatures() {
    float[] data = m.data().get(m.input("x", 8, 3)).data();
    for (int at = 0; at < data.length; at += 3) {
      data[at] = 5e4f + 2e4f * data[at];
    }
    String normal =
        m.node(
            "BatchNormalization",
            "x",
            m.floats(1, 1, 1),
            m.weights(3),
            m.floats(5e4f, 0, 0),
            m.floats(1e8f, 1, 1));
    return m.node("Gemm", normal, m.weights(3, 4));
  }

  @Test
  void anInputsColumnsGetScalesOfTheirOwn() {
    trial(rawFeatures()).assertAgreesAlong(1, 0.002);
  }

  @Test
  void aNarrowBuildSaysWhatItCannotHold() {
    ModelTrial trial = ModelTrial.of(save(rawFeatures()), m.data(), 16);
    double reported = trial.run().errors().get("Gemm1").largest();
    assertThat(reported).isGreaterThan(0.1).isCloseTo(trial.errorAlong(1), within(0.01));
    assertThat(trial.run().inaccuracies())
        .singleElement()
        .asString()
        .contains("'Gemm1'", "k000_batchnormalization", "--acc-bits 32");
  }

  @Test
  void aColumnThatIsSmallByChanceKeepsTheSharedScale() {
    OnnxModel model = OnnxModel.read(save(m.node("MatMul", m.input("x", 20, 6), m.weights(6, 5))));
    FloatTensor typical = m.random(-1, 1, List.of(20, 6));
    for (int at = 0; at < typical.data().length; at += 6) {
      typical.data()[at] *= 1e-4f;
    }
    Batch data = Batch.of(model, m.data());
    Network network =
        NetworkCompiler.compile(
            model, data, data.replacing(Map.of("x", typical)), ModelTrial.INT16);
    NetworkRun run = NetworkRun.of(network, data, ModelTrial.golden(network), done -> {});
    assertThat(run.saturatedInputs()).isZero();
    assertThat(run.inaccuracies()).isEmpty();
  }

  @Test
  void channelsStayApartThroughManyLayers() {
    String x = m.node("Relu", unlike(conv(m.input("x", 1, 3, 12, 12), 3, 4, 3)));
    x = m.node("MaxPool", x, ints("kernel_shape", 3, 3), ints("pads", 1, 1, 1, 1));
    x = m.node("Conv", x, m.weights(4, 1, 3, 3), attribute("group", 4));
    trial(m.node("Transpose", x, ints("perm", 0, 2, 3, 1))).assertAgreesAlong(3, 0.003);
    String mixed = conv(m.node("Div", x, m.floats(List.of(4, 1, 1), SIZES)), 4, 5, 3);
    trial(mixed).assertAgreesAlong(1, 0.003);
    String ones = m.floats(1, 1, 1, 1);
    trial(m.node("InstanceNormalization", x, ones, ones, attribute("epsilon", 1e-12f)))
        .assertAgreesAlong(1, 0.003);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void boxesAndScoresShareAnOutput(int axis) {
    String x = m.input("x", 1, 4, 10, 10);
    String boxes = m.node("Mul", m.node("Sigmoid", conv(x, 4, 4, 1)), m.scalar(640));
    String scores = m.node("Sigmoid", m.node("Sub", conv(x, 4, 4, 1), m.scalar(4)));
    trial(m.node("Concat", boxes, scores, attribute("axis", axis))).assertAgreesAlong(axis, 0.01);
  }

  private String scores() {
    return m.node("MatMul", m.input("q", 8, 4), m.input("k", 4, 8));
  }

  private static FloatTensor triangle(float below, float above) {
    float[] values = new float[64];
    for (int at = 0; at < values.length; at++) {
      values[at] = at % 8 > at / 8 ? above : below;
    }
    return new FloatTensor(List.of(8, 8), values);
  }

  @ParameterizedTest
  @ValueSource(floats = {-1e4f, -1e9f, -Float.MAX_VALUE, Float.NEGATIVE_INFINITY})
  void masksStandForMinusInfinity(float lowest) {
    String scores = scores();
    List<String> masked =
        new ArrayList<>(
            List.of(
                m.node("Add", scores, m.constant(DataType.FLOAT, triangle(0, lowest))),
                m.node("Add", scores, m.input("added", DataType.FLOAT, triangle(0, lowest)))));
    FloatTensor twice = triangle(0, lowest);
    twice.data()[7] *= 2;
    masked.add(m.node("Add", scores, m.constant(DataType.FLOAT, twice)));
    String keep = m.input("keep", DataType.INT64, triangle(1, 0));
    String filler = m.floats(List.of(), lowest);
    masked.add(m.node("Where", m.node("Equal", keep, m.longs(0)), filler, scores));
    masked.add(m.node("Where", m.constant(DataType.BOOL, triangle(1, 0)), scores, filler));
    if (Float.isFinite(lowest)) {
      String drop = m.node("Sub", m.scalar(1), m.node("Cast", keep, attribute("to", 1)));
      masked.add(m.node("Add", scores, m.node("Mul", drop, filler)));
    }
    for (String logits : masked) {
      String weights = m.node("Softmax", logits);
      assertThat(trial(weights).assertAgrees(0.003).run().inaccuracies()).isEmpty();
      trial(m.node("MatMul", weights, m.weights(8, 5))).assertAgrees(0.004);
    }
  }

  @ParameterizedTest
  @ValueSource(floats = {-1e4f, -Float.MAX_VALUE, Float.NEGATIVE_INFINITY})
  void aPaddingStandsForMinusInfinity(float lowest) {
    String x = m.node("Sub", m.input("x", 1, 2, 9, 9), m.scalar(2));
    String padded = m.node("Pad", x, m.longs(0, 0, 1, 1, 0, 0, 1, 1), m.floats(List.of(), lowest));
    trial(m.node("MaxPool", padded, ints("kernel_shape", 3, 3))).assertAgreesAlong(1, 0.002);
    trial(m.node("Exp", padded)).assertAgreesAlong(1, 0.005);
  }

  @Test
  void aHugeNumberThatMattersStays() {
    String x = m.node("Mul", m.input("x", 40), m.scalar(-2e4));
    trial(m.node("Add", x, m.scalar(-3e4))).assertAgrees(0.001);
  }

  /** As a text detector has them: squeeze-and-excite blocks under a feature pyramid. */
  @Test
  void aDeepGraphWithGatesAndAPyramid() {
    String x = m.node("HardSwish", conv(m.input("x", 1, 3, 32, 32), 3, 4, 3));
    Deque<String> levels = new ArrayDeque<>();
    for (int block = 0; block < 12; block++) {
      String wide = m.node("Relu", unlike(conv(x, 4, 4, 1)));
      wide =
          m.node(
              "Conv", wide, m.weights(4, 1, 3, 3), attribute("group", 4), ints("pads", 1, 1, 1, 1));
      String even = m.node("Div", wide, m.floats(List.of(4, 1, 1), SIZES));
      String squeezed = m.node("Relu", conv(m.node("GlobalAveragePool", even), 4, 3, 1));
      String gated = m.node("Mul", wide, m.node("HardSigmoid", conv(squeezed, 3, 4, 1)));
      x = m.node("Add", x, conv(m.node("Div", gated, m.floats(List.of(4, 1, 1), SIZES)), 4, 4, 1));
      if (block % 4 == 3) {
        levels.push(x);
        x = m.node("AveragePool", x, ints("kernel_shape", 2, 2), ints("strides", 2, 2));
      }
    }
    for (String level : levels) {
      x = m.node("Add", m.node("Resize", x, "", m.floats(1, 1, 2, 2)), conv(level, 4, 4, 1));
    }
    trial(m.node("Sigmoid", m.node("Mul", conv(x, 4, 1, 3), m.scalar(0.2))))
        .assertAgreesAlong(1, 0.005);
  }

  @Test
  void aLossInsideNamesTheFirstLayerThatHasIt() {
    String smooth = conv(m.input("x", 1, 2, 8, 8), 2, 2, 3);
    String level = m.node("Add", conv(smooth, 2, 2, 3), m.scalar(3000));
    String pooled = m.node("MaxPool", level, ints("kernel_shape", 3, 3));
    ModelTrial trial = trial(m.node("Sub", pooled, m.scalar(3000)));
    assertThat(trial.errorAlong(1)).isGreaterThan(0.01);
    assertThat(trial.run().inaccuracies())
        .singleElement()
        .asString()
        .contains("first layer to go wrong is k001_conv", "Add2 (Add)", "cannot resolve");
  }

  @Test
  void aSmallPartIsNotJudgedByItsLargeNeighbour() {
    String x = m.input("x", 2, 30);
    String both = m.node("Concat", m.node("Mul", x, m.scalar(3000)), x, attribute("axis", 0));
    ModelTrial trial = ModelTrial.of(save(both), m.data(), 16).assertAgrees(0.001);
    assertThat(trial.run().errors().get(both).largest()).isGreaterThan(0.03);
  }
}
