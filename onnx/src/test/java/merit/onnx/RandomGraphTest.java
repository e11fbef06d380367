package merit.onnx;

import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded chains of operators against ONNX Runtime, to reach the fusions that nobody thought of. */
class RandomGraphTest {
  @TempDir Path folder;

  private final List<Integer> shape = new ArrayList<>();
  private final Random random = new Random(0);
  private OnnxBuilder m;

  static LongStream seeds() {
    return LongStream.range(0, Integer.getInteger("merit.networks.graphs", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithOnnxRuntime(long seed) {
    random.setSeed(seed * 0x9E3779B97F4A7C15L);
    m = new OnnxBuilder(19, seed);
    shape.addAll(List.of(from(1, 2), 4 * from(1, 2), from(5, 14), from(5, 14)));
    String x = chain(m.input("x", shape.toArray(Integer[]::new)));
    ModelTrial.of(m.save(folder.resolve("model.onnx"), noisy(x)), m.data()).assertAgrees(0.01);
  }

  /** The input's channels, an inner tensor's and the output's each span a factor of a million. */
  @ParameterizedTest
  @MethodSource("seeds")
  void agreesChannelByChannelOverAMillionfoldRange(long seed) {
    random.setSeed(~seed * 0x9E3779B97F4A7C15L);
    m = new OnnxBuilder(19, seed);
    shape.addAll(List.of(from(1, 2), from(2, 6), from(5, 12), from(5, 12)));
    String x = m.input("x", shape.toArray(Integer[]::new));
    float[] sizes = sizes();
    float[] data = m.data().get(x).data();
    for (int at = 0; at < data.length; at++) {
      data[at] *= sizes[at / shape.get(2) / shape.get(3) % sizes.length];
    }
    x = chain(m.node("Div", x, perChannel(sizes)));
    String inner = perChannel(sizes());
    Object same = attribute("auto_pad", "SAME_UPPER");
    x =
        m.node(
            oneOf("MaxPool", "AveragePool"),
            m.node("Mul", x, inner),
            ints("kernel_shape", 2, 2),
            same);
    x = m.node("Mul", noisy(m.node("Div", x, inner)), perChannel(sizes()));
    ModelTrial trial = ModelTrial.of(m.save(folder.resolve("model.onnx"), x), m.data());
    // A channel of a few values has no range to speak of.
    if (shape.get(0) * shape.get(2) * shape.get(3) >= 8) {
      trial.assertAgreesAlong(1, 0.01);
    }
    trial.assertAgrees(0.01);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void staysCloseInEightBitsOrSaysSo(long seed) {
    random.setSeed(seed * 0x2545F4914F6CDD1DL);
    m = new OnnxBuilder(19, seed);
    shape.addAll(List.of(1, 4 * from(1, 2), from(5, 14), from(5, 14)));
    String x = noisy(chain(conv(m.input("x", shape.toArray(Integer[]::new)))));
    ModelTrial trial =
        ModelTrial.of(m.save(folder.resolve("model.onnx"), x), m.data(), ModelTrial.INT8);
    double rms = ModelTrial.rmsDifference(trial.output(), trial.reference());
    assertThat(rms / ModelTrial.range(trial.reference()))
        .as(trial.kernels())
        .isLessThan(trial.run().inaccuracies().isEmpty() ? 0.04 : 0.15);
  }

  private String chain(String input) {
    String x = input;
    for (int nodes = from(2, 7); nodes > 0; nodes--) {
      x = random.nextInt(3) == 0 ? extendRarely(x) : extend(x);
    }
    return x;
  }

  /** Noise keeps the range of a result from collapsing, which would make any error look large. */
  private String noisy(String x) {
    return m.node("Add", x, m.weights(shape.toArray(Integer[]::new)));
  }

  private float[] sizes() {
    float[] sizes = new float[shape.get(1)];
    for (int c = 0; c < sizes.length; c++) {
      sizes[c] = (float) Math.pow(10, c < 2 ? 6 * c - 3 : from(-3, 3));
    }
    return sizes;
  }

  private String perChannel(float[] values) {
    return m.floats(List.of(values.length, 1, 1), values);
  }

  private String extendRarely(String x) {
    int axis = from(1, 3);
    return switch (random.nextInt(11)) {
      case 0 -> m.node(oneOf("HardSigmoid", "HardSwish", "Erf", "Softplus", "Mish", "Elu"), x);
      case 1 -> m.node(oneOf("Exp", "Abs", "Neg"), m.node("Tanh", x));
      case 2 -> m.node(oneOf("Log", "Sqrt", "Reciprocal"), positive(x));
      case 3 -> m.node(oneOf("Min", "Max", "Sum"), x, operand());
      case 4 -> m.node("Div", x, positive(operand()));
      case 5 -> m.node("Pow", positive(m.node("Tanh", x)), m.scalar(from(-4, 6) / 2.0));
      case 6 -> norm(x, axis);
      case 7 ->
          m.node("Sub", x, m.node(oneOf("ReduceMax", "ReduceMean", "ReduceSum"), x, m.longs(axis)));
      case 8 -> {
        shape.set(2, from(3, 20));
        shape.set(3, from(3, 20));
        String sizes = m.longs(shape.stream().mapToLong(n -> n).toArray());
        yield m.node("Resize", x, "", "", sizes, attribute("mode", oneOf("nearest", "linear")));
      }
      case 9 -> {
        long[] picks = random.longs(from(1, 20), 0, shape.get(axis)).toArray();
        shape.set(axis, picks.length);
        yield m.node("Gather", x, m.longs(picks), attribute("axis", axis));
      }
      default -> {
        shape.set(axis, 2 * shape.get(axis));
        yield m.node(
            "Tile", x, m.longs(IntStream.range(0, 4).mapToLong(a -> a == axis ? 2 : 1).toArray()));
      }
    };
  }

  private String positive(String x) {
    return m.node("Add", m.node("Abs", x), m.scalar(0.5));
  }

  /** A large epsilon keeps a row whose values happen to be alike from magnifying their rounding. */
  private String norm(String x, int axis) {
    Object epsilon = attribute("epsilon", 0.05f);
    Integer[] inner = shape.subList(axis, 4).toArray(Integer[]::new);
    String gains = m.weights(shape.get(1));
    return switch (random.nextInt(4)) {
      case 0 -> m.node("Softmax", x, attribute("axis", axis));
      case 1 -> m.node("LRN", x, attribute("size", 3), attribute("alpha", 0.5f));
      case 2 -> m.node("InstanceNormalization", x, gains, gains, epsilon);
      default ->
          m.node("LayerNormalization", x, m.weights(inner), attribute("axis", axis), epsilon);
    };
  }

  private String extend(String x) {
    return switch (random.nextInt(13)) {
      case 0, 1 -> conv(x);
      case 2 -> transposedConv(x);
      case 3 -> pool(x);
      case 4 -> m.node(oneOf("Relu", "LeakyRelu", "Tanh", "Sigmoid"), x);
      case 5 -> m.node("Clip", x, m.scalar(-0.4), m.scalar(0.7));
      case 6 -> m.node(oneOf("Add", "Sub", "Mul", "PRelu"), x, operand());
      case 7 -> m.node(oneOf("Add", "Sub", "Mul"), operand(), x);
      case 8 -> transpose(x);
      case 9 -> {
        Collections.shuffle(shape, random);
        yield m.node("Reshape", x, m.longs(shape.stream().mapToLong(n -> n).toArray()));
      }
      case 10 -> concat(x);
      case 11 -> pad(x);
      default -> m.node("Add", x, m.node("Relu", x));
    };
  }

  private String conv(String x) {
    int groups = shape.get(1) % 2 == 0 ? from(1, 2) : 1;
    int channels = shape.set(1, groups * from(1, 6));
    int stride = from(1, 2);
    IntStream.of(2, 3).forEach(axis -> shape.set(axis, (shape.get(axis) - 1) / stride + 1));
    String weights = m.weights(shape.get(1), channels / groups, from(1, 3), from(1, 3));
    return m.node(
        "Conv",
        x,
        weights,
        m.weights(shape.get(1)),
        attribute("group", groups),
        ints("strides", stride, stride),
        attribute("auto_pad", stride == 1 ? "SAME_LOWER" : "SAME_UPPER"));
  }

  private String transposedConv(String x) {
    int channels = shape.set(1, from(1, 4));
    int stride = from(1, 3);
    int taps = from(2, 4);
    int dilation = from(1, 2);
    shape.set(3, (shape.get(3) - 1) * stride + (taps - 1) * dilation);
    return m.node(
        "ConvTranspose",
        x,
        m.weights(channels, shape.get(1), 1, taps),
        ints("strides", 1, stride),
        ints("dilations", 1, dilation),
        ints("pads", 0, 1, 0, 0));
  }

  private String pool(String x) {
    int size = from(1, Math.min(3, Math.min(shape.get(2), shape.get(3))));
    int stride = random.nextBoolean() ? size : from(1, 3);
    int pad = size > 1 && random.nextInt(4) == 0 ? 1 : 0;
    IntStream.of(2, 3)
        .forEach(axis -> shape.set(axis, (shape.get(axis) + pad - size) / stride + 1));
    return m.node(
        oneOf("MaxPool", "AveragePool"),
        x,
        ints("kernel_shape", size, size),
        ints("strides", stride, stride),
        ints("pads", pad, 0, 0, pad));
  }

  private String transpose(String x) {
    List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
    Collections.shuffle(order, random);
    Collections.copy(shape, order.stream().map(shape::get).toList());
    return m.node("Transpose", x, ints("perm", order.stream().mapToLong(n -> n).toArray()));
  }

  private String concat(String x) {
    int axis = random.nextInt(4);
    int own = shape.set(axis, from(1, 3));
    String other = m.weights(shape.toArray(Integer[]::new));
    shape.set(axis, shape.get(axis) + own);
    return m.node("Concat", other, x, attribute("axis", axis));
  }

  private String pad(String x) {
    int width = Math.min(2, shape.get(3) - 1);
    shape.set(3, shape.get(3) + 2 * width);
    String pads = m.longs(0, 0, 0, width, 0, 0, 0, width);
    return m.node(
        "Pad", x, pads, m.scalar(0.3), attribute("mode", oneOf("constant", "edge", "reflect")));
  }

  private String operand() {
    Integer[] axes = shape.stream().map(n -> random.nextBoolean() ? n : 1).toArray(Integer[]::new);
    return random.nextInt(3) == 0
        ? m.input("y" + m.data().size(), axes)
        : m.between(-1.5, 1.5, axes);
  }

  private int from(int least, int most) {
    return least + random.nextInt(most - least + 1);
  }

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
