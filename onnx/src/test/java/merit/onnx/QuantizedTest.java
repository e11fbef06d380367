package merit.onnx;

import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.compiler.network.Launch;
import merit.onnx.layer.Target;
import merit.onnx.model.OnnxModel;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.FloatTensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quantized models in both forms, within one step of ONNX Runtime and in the dense lanes' form. */
class QuantizedTest {
  private static final String MICROSOFT = "com.microsoft.";

  /** A tensor of codes, with its scale and its zero point. */
  private record Coded(String codes, String scale, String zero) {}

  @TempDir Path folder;
  private final OnnxBuilder m = new OnnxBuilder(19, 11);
  private DataType type = DataType.UINT8;

  private String zero(int above) {
    int zero = above + (type == DataType.INT8 ? Byte.MIN_VALUE : 0);
    return m.constant(type, m.wholes(zero, zero));
  }

  private Coded quantize(String real, double scale, int zero) {
    Coded to = new Coded("", m.scalar(scale), zero(zero));
    return new Coded(m.node("QuantizeLinear", real, to.scale, to.zero), to.scale, to.zero);
  }

  private Coded input(String name, Integer... shape) {
    return quantize(m.input(name, shape), 0.0081, 117);
  }

  private String real(Coded coded, Object... attributes) {
    return node("DequantizeLinear", Stream.of(coded), attributes);
  }

  private Coded weights(int scales, Integer... shape) {
    Integer[] each = scales == 1 ? new Integer[0] : new Integer[] {scales};
    return new Coded(
        m.constant(DataType.INT8, m.wholes(-127, 127, shape)),
        m.between(0.001, 0.003, each),
        m.constant(DataType.INT8, m.wholes(0, 0, each)));
  }

  private String node(String operator, Stream<Coded> inputs, Object... rest) {
    Stream<Object> triples = inputs.flatMap(c -> Stream.of(c.codes, c.scale, c.zero));
    return m.node(operator, Stream.concat(triples, Stream.of(rest)).toArray());
  }

  private Coded qLinear(String operator, List<Coded> inputs, double scale, Object... rest) {
    Coded to = new Coded("", m.scalar(scale), zero(101));
    Object[] more = Stream.concat(Stream.of(to.scale, to.zero), Stream.of(rest)).toArray();
    return new Coded(node(operator, inputs.stream(), more), to.scale, to.zero);
  }

  private String bias(int filters) {
    return m.constant(DataType.INT32, m.wholes(-3000, 3000, filters));
  }

  private ModelTrial trial(String... outputs) {
    return ModelTrial.of(m.save(folder.resolve("model.onnx"), outputs), m.data());
  }

  private ModelTrial assertWithinOneStep(Coded... outputs) {
    ModelTrial trial = trial(Stream.of(outputs).map(Coded::codes).toArray(String[]::new));
    trial
        .references()
        .forEach(
            (name, expected) -> {
              FloatTensor actual = trial.run().output(name);
              assertThat(actual.shape()).isEqualTo(expected.shape());
              assertThat(ModelTrial.range(expected)).as(name).isGreaterThan(15);
              String what = name + "\n" + trial.kernels();
              assertThat(ModelTrial.largestDifference(actual, expected))
                  .as(what)
                  .isLessThanOrEqualTo(1);
              assertThat(ModelTrial.rmsDifference(actual, expected)).as(what).isLessThan(0.25);
            });
    assertThat(trial.run().total().counts().values())
        .allMatch(count -> count == 0 || ModelTrial.ON_RTL);
    assertThat(trial.run().inaccuracies()).isEmpty();
    return trial;
  }

  @ParameterizedTest
  @EnumSource(names = {"UINT8", "INT8"})
  void qLinearProducts(DataType activations) {
    type = activations;
    Coded x = input("x", 2, 6, 9, 7);
    Object pads = ints("pads", 1, 2, 1, 0);
    Coded rows = input("y", 3, 5, 20);
    assertWithinOneStep(
        qLinear("QLinearConv", List.of(x, weights(5, 5, 6, 3, 3)), 0.01, bias(5), pads),
        qLinear("QLinearConv", List.of(x, weights(1, 4, 3, 2, 3)), 0.004, attribute("group", 2)),
        qLinear(
            "QLinearConv",
            List.of(x, weights(6, 6, 1, 3, 3)),
            0.005,
            bias(6),
            pads,
            attribute("group", 6)),
        qLinear("QLinearMatMul", List.of(rows, weights(7, 20, 7)), 0.01),
        qLinear("QLinearMatMul", List.of(rows, input("z", 20, 4)), 0.03));
  }

  @ParameterizedTest
  @EnumSource(names = {"UINT8", "INT8"})
  void onnxRuntimesOwnOperators(DataType activations) {
    type = activations;
    Coded x = input("x", 2, 4, 6, 6);
    Coded y = quantize(m.input("y", 4, 1, 6), 0.013, 90);
    Coded z = quantize(m.input("z", 2, 3, 6, 6), 0.021, 60);
    Coded to = new Coded("", m.scalar(0.0113), zero(99));
    Object window = ints("kernel_shape", 3, 2);
    String concat =
        m.node(
            MICROSOFT + "QLinearConcat",
            to.scale,
            to.zero,
            x.codes,
            x.scale,
            x.zero,
            z.codes,
            z.scale,
            z.zero,
            attribute("axis", 1));
    String gemm =
        node(
            MICROSOFT + "QGemm",
            Stream.of(input("a", 5, 12), weights(7, 7, 12)),
            bias(7),
            to.scale,
            to.zero,
            attribute("transB", 1),
            attribute("alpha", 1.5f));
    assertWithinOneStep(
        qLinear(MICROSOFT + "QLinearAdd", List.of(x, y), 0.0171),
        qLinear(MICROSOFT + "QLinearMul", List.of(x, y), 0.007),
        qLinear(MICROSOFT + "QLinearSigmoid", List.of(x), 0.005),
        qLinear(MICROSOFT + "QLinearLeakyRelu", List.of(x), 0.007, attribute("alpha", 0.2f)),
        qLinear(
            MICROSOFT + "QLinearAveragePool", List.of(x), 0.0053, window, ints("pads", 1, 1, 0, 0)),
        qLinear(
            MICROSOFT + "QLinearAveragePool",
            List.of(x),
            0.0053,
            window,
            attribute("channels_last", 1)),
        qLinear(MICROSOFT + "QLinearGlobalAveragePool", List.of(x), 0.0021),
        new Coded(concat, "", ""),
        new Coded(gemm, "", ""));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 128, 200, 255})
  void weightsWithAZeroPointStayExactAndDense(int zero) {
    Coded x = input("x", 1, 5, 6, 6);
    FloatTensor codes = m.wholes(0, 255, 4, 5, 3, 3);
    codes.data()[0] = 255;
    codes.data()[1] = 0;
    String zeros =
        m.constant(DataType.UINT8, new FloatTensor(List.of(4), new float[] {zero, 140, zero, 99}));
    Coded w = new Coded(m.constant(DataType.UINT8, codes), m.between(0.001, 0.002, 4), zeros);
    String y = m.node("Conv", real(x), real(w, attribute("axis", 0)), ints("pads", 1, 1, 1, 1));
    assertThat(assertWithinOneStep(quantize(y, 0.02, 128)).kernels())
        .containsPattern("F\\[8, 3, 3, 5] int8");
  }

  @Test
  void aChannelOfWeightsMayHaveTheScaleZero() {
    Coded w = weights(3, 3, 4, 1, 1);
    Coded dead = new Coded(w.codes, m.floats(0.003f, 0, 0.002f), w.zero);
    String y = m.node("Conv", real(input("x", 1, 4, 6, 6)), real(dead, attribute("axis", 0)));
    assertWithinOneStep(quantize(y, 0.0053, 128));
  }

  private String convBlock(Coded x, int from, int to, Object... attributes) {
    Coded w = weights(to, to, from, 3, 3);
    Stream<Object> inputs = Stream.of(real(x), real(w, attribute("axis", 0)), m.weights(to));
    return m.node("Conv", Stream.concat(inputs, Stream.of(attributes)).toArray());
  }

  @Test
  void aWholeNetworkStaysInBytesWithItsChannelsLast() {
    Object same = ints("pads", 1, 1, 1, 1);
    Coded a = quantize(m.node("Relu", convBlock(input("x", 1, 3, 8, 8), 3, 8, same)), 0.011, 0);
    Coded b = quantize(convBlock(a, 1, 8, same, attribute("group", 8)), 0.013, 120);
    Coded sum = quantize(m.node("Add", real(a), real(b)), 0.0231, 70);
    String pooled = m.node("MaxPool", sum.codes, ints("kernel_shape", 2, 2), ints("strides", 2, 2));
    String flat = real(new Coded(m.node("Flatten", pooled), sum.scale, sum.zero));
    String rows = m.node("Transpose", real(weights(10, 10, 128), attribute("axis", 0)));
    ModelTrial trial = trial(real(quantize(m.node("MatMul", flat, rows), 0.05, 128)));
    assertThat(trial.assertAgrees(0.03).network().launches()).hasSize(4);
    assertThat(trial.kernels())
        .contains(
            "input  I[8, 8, 3] uint8 pad 117",
            "input  F[8, 3, 3, 3] int8",
            "input  Q[8, 3] int32",
            "acc = Q[m, 0]",
            "acc += I[y + ky - 1, x + kx - 1, c] * F[m, ky, kx, c]",
            "O[y, x, m] = min(max(rescale(acc, Q[m, 1], Q[m, 2] & 63), 0), 255)",
            "acc += I[y + ky - 1, x + kx - 1, g] * F[ky, kx, g]",
            "acc += I[k] * F[m, k]");
    for (Launch launch : trial.network().launches()) {
      assertThat(launch.kernel().inputs()).hasSizeLessThanOrEqualTo(4);
      assertThat(launch.kernel().outputs().get(0).type()).isEqualTo(ElementType.UINT8);
    }
  }

  @Test
  void floatIslandsAndMovesBetweenBytes() {
    Coded x = input("x", 1, 4, 6, 6);
    String island = m.node("Softmax", m.node("Mul", m.node("Erf", real(x)), m.scalar(3)));
    String padded = m.node("Pad", x.codes, m.longs(0, 0, 1, 0, 0, 0, 0, 2), zero(30));
    String larger =
        m.node("Resize", real(x), "", m.floats(1, 1, 2, 2), attribute("mode", "linear"));
    String scales = m.between(0.004, 0.02, 4);
    String zeros = m.constant(type, m.wholes(100, 140, 4));
    Coded each =
        new Coded(m.node("QuantizeLinear", m.input("y", 1, 4, 6, 6), scales, zeros), scales, zeros);
    assertWithinOneStep(
        quantize(island, 0.0039, 0),
        new Coded(padded, "", ""),
        quantize(larger, 0.00931, 128),
        quantize(convBlock(each, 4, 3), 0.011, 128),
        quantize(m.node("Concat", real(x), real(each), attribute("axis", 1)), 0.00913, 128));
  }

  @Test
  void aQuantizedModelNeedsNoCalibration() {
    Coded sum = qLinear(MICROSOFT + "QLinearAdd", List.of(input("x", 50), input("y", 50)), 0.0171);
    String y = m.node("Add", real(sum), m.weights(50));
    OnnxModel model = OnnxModel.read(m.save(folder.resolve("model.onnx"), y));
    Batch data = Batch.of(model, m.data());
    FloatTensor zeros = m.random(0, 0, List.of(50));
    Batch useless = data.replacing(Map.of("x", zeros, "y", zeros));
    Network network = NetworkCompiler.compile(model, data, useless, ModelTrial.INT16);
    NetworkRun run = NetworkRun.of(network, data, ModelTrial.golden(network), done -> {});
    assertThat(run.errors().get(y).largest()).isLessThan(0.01);
    assertThatThrownBy(() -> NetworkCompiler.compile(model, data, data, new Target(16, false)))
        .hasMessageContaining("--acc-bits 24");
  }

  @Test
  void aFloatModelIsQuantizedFromItsData() {
    Object same = ints("pads", 1, 1, 1, 1);
    String a =
        m.node(
            "Relu",
            m.node("Conv", m.input("x", 1, 3, 10, 10), m.weights(8, 3, 3, 3), m.weights(8), same));
    String b = m.node("HardSwish", m.node("Conv", a, m.between(-0.2, 0.2, 8, 8, 3, 3), same));
    String both = m.node("Concat", m.node("Add", a, b), a, attribute("axis", 1));
    String pooled = m.node("MaxPool", both, ints("kernel_shape", 2, 2), ints("strides", 2, 2));
    Path file =
        m.save(folder.resolve("model.onnx"), m.node("Conv", pooled, m.weights(5, 16, 1, 1)));
    ModelTrial trial = ModelTrial.of(file, m.data(), ModelTrial.INT8).assertAgreesAlong(1, 0.04);
    assertThat(trial.errorAlong(1)).isGreaterThan(0.001);
    assertThat(trial.kernels()).contains("F[8, 3, 3, 8] int8", "acc += I[p, c] * F[m, c]");
  }
}
