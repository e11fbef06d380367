package merit.onnx;

import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import merit.ref.tensor.FloatTensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Small graphs against ONNX Runtime at three widths, each with the number of kernels it takes. */
class LoweringTest {
  record Case(String name, int kernels, Function<OnnxBuilder, String> graph) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final Object SAME = attribute("auto_pad", "SAME_UPPER");

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource({"fusions", "operators"})
  void agreesWithOnnxRuntime(Case example) {
    OnnxBuilder m = new OnnxBuilder(19, example.name.hashCode());
    Path file = m.save(folder.resolve("model.onnx"), example.graph.apply(m));
    for (int accBits : new int[] {32, 21, 16}) {
      ModelTrial trial = ModelTrial.of(file, m.data(), accBits);
      trial.assertAgrees(accBits == 16 ? 0.01 : 0.003);
      assertThat(trial.network().launches()).hasSize(example.kernels);
    }
  }

  /** ONNX Runtime 1.20 counts the overhang too; these values are from ONNX's own evaluator. */
  @Test
  void countedPaddingLeavesOutTheOverhangOfCeilMode() {
    OnnxBuilder m = new OnnxBuilder(19, 1);
    String y =
        m.node(
            "AveragePool",
            m.input("x", 1, 1, 6),
            ints("kernel_shape", 3),
            ints("strides", 2),
            ints("pads", 1, 1),
            attribute("ceil_mode", 1),
            attribute("count_include_pad", 1));
    FloatTensor x = new FloatTensor(List.of(6), new float[] {1, 2, 3, 4, 5, 6});
    assertThat(
            ModelTrial.of(m.save(folder.resolve("model.onnx"), y), Map.of("x", x)).output().data())
        .containsExactly(new float[] {1, 3, 5, 3}, within(0.002f));
  }

  static Stream<Case> fusions() {
    return Stream.of(
        new Case(
            "bias, batch norm, ReLU and max pool",
            1,
            m -> pool(m, "MaxPool", 2, m.node("Relu", batchNorm(m, conv(m))))),
        new Case(
            "leaky ReLU and average pool",
            1,
            m -> pool(m, "AveragePool", 2, m.node("LeakyRelu", conv(m)))),
        new Case(
            "negative gain after a max pool",
            1,
            m -> m.node("Mul", pool(m, "MaxPool", 2, conv(m)), m.between(-2, 2, 8, 1, 1))),
        new Case(
            "a pool that leaves one output to a filter",
            2,
            m ->
                m.node(
                    "GlobalAveragePool",
                    m.node("Conv", m.input("x", 1, 2, 3, 3), m.weights(300, 2, 1, 1)))),
        new Case(
            "batch norm, gain, bias and ReLU",
            1,
            m -> {
              String x = batchNorm(m, m.input("x", 1, 8, 5, 5));
              String scaled = m.node("Mul", x, m.weights(8, 1, 1));
              return m.node("Relu", m.node("Add", scaled, m.weights(8, 1, 1)));
            }),
        new Case("overlapping pool", 2, m -> pool(m, "MaxPool", 3, conv(m))),
        new Case(
            "PReLU and tanh",
            1,
            m -> m.node("Tanh", m.node("PRelu", conv(m), m.between(-2, 2, 8, 1, 1)))),
        new Case(
            "swish reads its input twice",
            1,
            m -> {
              String x = conv(m);
              return m.node("Mul", x, m.node("Sigmoid", x));
            }),
        new Case(
            "residual and ReLU6",
            1,
            m -> {
              String sum = m.node("Add", conv(m), m.input("skip", 1, 8, 13, 14));
              return m.node("Clip", sum, m.scalar(0), m.scalar(0.6));
            }),
        new Case(
            "the second operand of a sum",
            1,
            m -> m.node("Add", m.input("skip", 1, 8, 13, 14), conv(m))),
        new Case(
            "a fifth read",
            2,
            m -> {
              String sum = m.node("Sub", conv(m), m.input("a", 8, 1, 14));
              return m.node("Mul", sum, m.input("b", 13, 1));
            }),
        new Case(
            "pixel shuffle and sigmoid",
            1,
            m -> m.node("Sigmoid", m.node("DepthToSpace", conv(m), attribute("blocksize", 2)))),
        new Case(
            "bias across a reshape",
            1,
            m -> m.node("Add", m.node("Reshape", conv(m), m.longs(2, -1, 7)), m.weights(104, 1))),
        new Case(
            "a reshape that splits no index evenly",
            2,
            m -> m.node("Add", m.node("Reshape", conv(m), m.longs(-1, 4)), m.weights(4))),
        new Case(
            "concat of two scales, then ReLU",
            2,
            m -> {
              String large = m.node("Mul", m.input("y", 1, 2, 13, 14), m.scalar(5));
              return m.node("Relu", m.node("Concat", conv(m), large, attribute("axis", 1)));
            }),
        new Case(
            "transposed convolution, batch norm and ReLU",
            4,
            m -> {
              String x = m.input("x", 1, 4, 5, 6);
              String y =
                  m.node(
                      "ConvTranspose",
                      x,
                      m.weights(4, 4, 4, 4),
                      m.weights(8),
                      attribute("group", 2),
                      ints("strides", 2, 2),
                      ints("pads", 1, 1, 1, 1));
              return m.node("Relu", batchNorm(m, y));
            }),
        new Case(
            "shape arithmetic and softmax",
            2,
            m -> {
              String x = conv(m);
              String shape = m.node("Shape", x);
              String half = m.node("Div", m.node("Gather", shape, m.longs(1)), m.longs(3));
              String first = m.node("Slice", shape, m.longs(0), m.longs(1));
              String rows =
                  m.node("Concat", m.node("Mul", first, half), m.longs(-1), attribute("axis", 0));
              String logits =
                  m.node("MatMul", m.node("Reshape", x, rows), m.between(-0.1, 0.1, 728, 5));
              return m.node("Identity", m.node("Softmax", logits));
            }));
  }

  static Stream<Case> operators() {
    return Stream.of(
        new Case(
            "grouped 3-D convolution of a symbolic batch",
            1,
            m ->
                m.node(
                    "Conv",
                    m.input("x", -2, 4, 5, 6, -7),
                    m.weights(6, 2, 2, 3, 2),
                    attribute("group", 2),
                    ints("pads", 1, 0, 2, 0, 1, 1),
                    ints("dilations", 2, 1, 2),
                    ints("strides", 1, 2, 3))),
        new Case(
            "SAME_LOWER",
            1,
            m ->
                m.node(
                    "Conv",
                    m.input("x", 1, 2, 9),
                    m.weights(3, 2, 4),
                    attribute("auto_pad", "SAME_LOWER"),
                    ints("strides", 2))),
        new Case(
            "a phase with no tap",
            4,
            m ->
                m.node(
                    "ConvTranspose",
                    m.input("x", 2, 3, 5),
                    m.weights(3, 2, 3),
                    m.weights(2),
                    ints("strides", 4),
                    ints("dilations", 2),
                    ints("output_padding", 1),
                    ints("pads", 1, 2))),
        new Case(
            "transposed SAME_LOWER",
            2,
            m ->
                m.node(
                    "ConvTranspose",
                    m.input("x", 1, 3, 5),
                    m.weights(3, 2, 3),
                    ints("strides", 2),
                    attribute("auto_pad", "SAME_LOWER"))),
        new Case(
            "transposed output_shape",
            2,
            m ->
                m.node(
                    "ConvTranspose",
                    m.input("x", 1, 3, 5),
                    m.weights(3, 2, 3),
                    ints("strides", 2),
                    ints("output_shape", 8))),
        new Case(
            "ceil_mode with padding",
            1,
            m ->
                m.node(
                    "AveragePool",
                    m.input("x", 1, 2, 8, 7),
                    ints("kernel_shape", 3, 2),
                    ints("strides", 2, 2),
                    ints("dilations", 1, 2),
                    ints("pads", 1, 0, 1, 1),
                    attribute("ceil_mode", 1))),
        new Case(
            "a large mean",
            2,
            m ->
                m.node(
                    "ReduceMean",
                    m.node("Relu", m.input("x", 3, 4, 9, 9)),
                    m.longs(-1, 2),
                    attribute("keepdims", 0))),
        new Case(
            "vector times a stack",
            1,
            m -> m.node("MatMul", m.input("x", 7), m.input("y", 2, 3, 7, 4))),
        new Case(
            "broadcast stacks",
            1,
            m -> m.node("MatMul", m.weights(3, 1, 5, 7), m.input("y", 2, 7, 4))),
        new Case(
            "constant minus a smaller input",
            1,
            m -> m.node("Sub", m.weights(3, 4, 5), m.input("x", 4, 1))),
        new Case(
            "division by a constant",
            1,
            m -> m.node("Div", m.input("x", 3, 5), m.between(1, 3, 5))),
        new Case(
            "padding beyond the data's range",
            1,
            m -> m.node("Pad", m.input("x", 3, 5), m.longs(1, -1, 0, 2), m.scalar(-40))),
        new Case(
            "wrap on one axis",
            3,
            m ->
                m.node(
                    "Pad",
                    m.input("x", 3, 5),
                    m.longs(2, 3),
                    "",
                    m.longs(-1),
                    attribute("mode", "wrap"))),
        new Case(
            "a backward slice",
            1,
            m ->
                m.node(
                    "Slice",
                    m.input("x", 6, 9),
                    m.longs(-2),
                    m.longs(Long.MIN_VALUE),
                    m.longs(1),
                    m.longs(-3))),
        new Case(
            "tanh of huge values",
            1,
            m -> m.node("Tanh", m.node("Mul", m.input("x", 9), m.scalar(3e9)))),
        new Case(
            "tanh of tiny values",
            1,
            m -> m.node("Tanh", m.node("Mul", m.input("x", 9), m.scalar(1e-5)))),
        new Case(
            "tiny plus large",
            1,
            m ->
                m.node(
                    "Add",
                    m.node("Mul", m.input("x", 50), m.scalar(1e-12)),
                    m.between(-1e6, 1e6, 50))),
        new Case("eight axes", 1, m -> m.node("Relu", m.input("x", 2, 2, 3, 2, 2, 2, 3, 2))));
  }

  private static String conv(OnnxBuilder m) {
    return m.node("Conv", m.input("x", 1, 3, 13, 14), m.weights(8, 3, 3, 3), m.weights(8), SAME);
  }

  private static String batchNorm(OnnxBuilder m, String x) {
    return m.node(
        "BatchNormalization",
        x,
        m.between(-2, 2, 8),
        m.weights(8),
        m.weights(8),
        m.between(0.5, 2, 8));
  }

  private static String pool(OnnxBuilder m, String operator, int size, String x) {
    return m.node(operator, x, ints("kernel_shape", size, size), ints("strides", 2, 2));
  }
}
