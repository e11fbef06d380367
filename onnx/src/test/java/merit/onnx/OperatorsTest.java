package merit.onnx;

import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.FunctionProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.SparseTensorProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import ai.onnxruntime.platform.Fp16Conversions;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import merit.onnx.layer.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Operators beyond a plain network's, and the forms that files take, against ONNX Runtime. */
class OperatorsTest {
  @TempDir Path folder;
  private OnnxBuilder m = new OnnxBuilder(20, 5);

  private ModelTrial trial(String... outputs) {
    return ModelTrial.of(m.save(folder.resolve("model.onnx"), outputs), m.data());
  }

  private String input(String name, double low, double high, Integer... shape) {
    return m.input(name, DataType.FLOAT, m.random(low, high, List.of(shape)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Sigmoid",
        "Tanh",
        "Erf",
        "Softplus",
        "Mish",
        "Gelu",
        "Elu",
        "Selu",
        "HardSwish",
        "HardSigmoid",
        "Abs",
        "Neg"
      })
  void curvesHoldOverAnyRange(String operator) {
    for (double[] range : new double[][] {{-1, 1}, {-5, 3}, {-40, 40}, {-0.1, 0.3}, {-3e4, 1e4}}) {
      m = new OnnxBuilder(20, 5);
      ModelTrial trial = trial(m.node(operator, input("x", range[0], range[1], 300)));
      trial.assertAgrees(0.002);
      ModelTrial.of(trial.file(), m.data(), 16).assertAgrees(0.01);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Exp, -30, 4",
    "Exp, 20, 60",
    "Exp, -0.1, 0.1",
    "Log, 0.02, 9",
    "Log, 1e7, 1e8",
    "Sqrt, 0, 1e6",
    "Sqrt, 1e-9, 1e-8",
    "Reciprocal, 0.1, 10",
    "Reciprocal, -700, -30",
    "Sigmoid, -25, -9",
    "Softplus, -20, -6"
  })
  void steepCurvesKeepTheirPrecision(String operator, double low, double high) {
    ModelTrial trial = trial(m.node(operator, input("x", low, high, 300))).assertAgrees(0.003);
    ModelTrial.of(trial.file(), m.data(), Target.WIDE_BITS).assertAgrees(0.003);
  }

  @ParameterizedTest
  @CsvSource({"2, -3", "3, -3", "4, -3", "5, -3", "1.5, 0", "-2, 0.5", "0, -3", "1, -3"})
  void powers(double exponent, double low) {
    String x = input("x", low, 4, 200);
    m.data().get(x).data()[0] = exponent > 0 ? 0 : 1;
    trial(m.node("Pow", x, m.scalar(exponent))).assertAgrees(0.002);
  }

  @Test
  void arithmeticOnTwoTensors() {
    String x = m.input("x", 2, 3, 20);
    String y = input("y", 0.2, 30, 3, 1);
    trial(
            m.node("Div", x, y),
            m.node("Div", m.scalar(2), y),
            m.node("Pow", y, x),
            m.node("Sum", x, y, x),
            m.node("Mean", x, y, m.weights(20)),
            m.node("Max", x, m.weights(20), m.node("Neg", x)),
            m.node("Min", m.scalar(0.3), x, y))
        .assertAgrees(0.002);
  }

  static Stream<Arguments> resizes() {
    return Stream.of(
            "half_pixel",
            "half_pixel_symmetric",
            "pytorch_half_pixel",
            "align_corners",
            "asymmetric")
        .flatMap(
            transform ->
                Stream.of(
                        "round_prefer_floor",
                        "round_prefer_ceil",
                        "floor",
                        "ceil",
                        "linear",
                        "cubic")
                    .map(mode -> Arguments.of(transform, mode)));
  }

  @ParameterizedTest
  @MethodSource("resizes")
  void resizesByAnyFactor(String transform, String mode) {
    String x = m.input("x", 1, 2, 10, 13);
    boolean blends = List.of("linear", "cubic").contains(mode);
    Object how = attribute(blends ? "mode" : "nearest_mode", mode);
    Object where = attribute("coordinate_transformation_mode", transform);
    trial(
            m.node("Resize", x, "", m.floats(1, 1, 2, 3), how, where),
            m.node("Resize", x, "", m.floats(1, 1, 0.5f, 1.7f), how, where),
            m.node("Resize", x, "", "", m.longs(1, 2, 23, 6), how, where),
            m.node("Resize", x, "", "", m.longs(1, 2, 1, 13), how, where))
        .assertAgrees(0.001);
  }

  @Test
  void aCropMayHangOverAndAShrinkMayBlur() {
    String x = m.input("x", 1, 2, 12, 9);
    Object linear = attribute("mode", "linear");
    trial(
            m.node("Resize", x, "", "", m.longs(1, 2, 5, 4), linear, attribute("antialias", 1)),
            m.node(
                "Resize",
                x,
                m.floats(0, 0, 0.2f, -0.3f, 1, 1, 1.2f, 0.8f),
                "",
                m.longs(1, 2, 7, 11),
                linear,
                attribute("coordinate_transformation_mode", "tf_crop_and_resize"),
                attribute("extrapolation_value", 3f)))
        .assertAgrees(0.001);
  }

  @Test
  void aWholeFactorCostsNoProductsAndLinearOnesOnlyAFew() {
    m = new OnnxBuilder(9, 1);
    String x = m.input("x", 1, 2, 30, 40);
    String scales = m.floats(1, 1, 2, 2);
    assertThat(trial(m.node("Upsample", x, scales)).assertAgrees(0.001).network().operations())
        .isEqualTo(2 * 60 * 80);
    String linear = m.node("Upsample", x, scales, attribute("mode", "linear"));
    assertThat(trial(linear).assertAgrees(0.001).network().operations())
        .isLessThan(5 * 2 * 60 * 80);
  }

  @Test
  void selections() {
    String x = m.input("x", 2, 12, 4, 6);
    String first = m.node("Split", x, attribute("axis", 1), attribute("num_outputs", 3));
    m.lastNode().addOutput("second").addOutput("third");
    trial(
            first,
            m.node("Conv", "third", m.weights(3, 4, 3, 3), ints("pads", 1, 1, 1, 1)),
            m.node("Gather", x, m.longs(-1, 1, 3), attribute("axis", 3)),
            m.node(
                "Gather",
                x,
                m.longs(3, 0, 7, 7, 1, 11, 2, 9, 4, 4, 10, 0, 5, 8, 1, 6, 2, 11, 3, 9),
                attribute("axis", 1)),
            m.node("SpaceToDepth", x, attribute("blocksize", 2)),
            m.node("Tile", x, m.longs(2, 1, 3, 2)))
        .assertAgrees(0.001);
  }

  @Test
  void aSliceOrAPadBeforeAConvolutionMovesNoData() {
    String x = m.input("x", 1, 6, 9, 9);
    String part = m.node("Slice", x, m.longs(2), m.longs(5), m.longs(1));
    String padded = m.node("Pad", part, m.longs(0, 0, 0, 2, 0, 0, 1, 0));
    String y = m.node("Conv", padded, m.weights(4, 3, 3, 3), ints("pads", 1, 0, 0, 1));
    assertThat(trial(y).assertAgrees(0.001).network().launches()).hasSize(1);
    // Beyond a cut lie zeros, and not the rest of the tensor.
    String rows = m.node("Slice", x, m.longs(2), m.longs(7), m.longs(2));
    trial(m.node("Conv", rows, m.weights(4, 6, 3, 3), ints("pads", 1, 1, 1, 1)))
        .assertAgrees(0.001);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Sum", "Max", "Min", "Mean", "L1", "L2", "SumSquare"})
  void reductions(String kind) {
    String x = m.input("x", 5, 6, 7, 8);
    trial(
            m.node("Reduce" + kind, x, m.longs(1)),
            m.node("Reduce" + kind, x, m.longs(0, -1), attribute("keepdims", 0)))
        .assertAgrees(0.002);
  }

  @ParameterizedTest
  @CsvSource({"ArgMax, 0", "ArgMax, 1", "ArgMin, 0", "ArgMin, 1"})
  void placesBreakTiesAsTold(String operator, int last) {
    String x = m.input("x", DataType.FLOAT, m.wholes(-3, 3, 4, 9, 5));
    ModelTrial trial =
        trial(m.node(operator, x, attribute("axis", 1), attribute("select_last_index", last)));
    assertThat(trial.output().data()).isEqualTo(trial.reference().data());
  }

  @Test
  void norms() {
    String x = m.node("Add", input("x", -3, 3, 2, 6, 5, 7), m.between(-20, 20, 6, 1, 1));
    trial(
            m.node("LRN", x, attribute("size", 3), attribute("alpha", 0.05f)),
            m.node("InstanceNormalization", x, m.weights(6), m.weights(6)),
            m.node("LayerNormalization", x, m.weights(7)),
            m.node(
                "LayerNormalization",
                x,
                m.weights(6, 5, 7),
                m.weights(6, 5, 7),
                attribute("axis", 1)),
            m.node("Transpose", m.node("Softmax", x, attribute("axis", 1))),
            m.node("LogSoftmax", x))
        .assertAgrees(0.002);
  }

  @Test
  void onlyALastSoftmaxIsLeftToTheHost() {
    String x = m.input("x", 3, 5);
    String last = m.node("Flatten", m.node("Softmax", x));
    String inner = m.node("MatMul", m.node("Softmax", x), m.weights(5, 4));
    assertThat(trial(last, inner).assertAgrees(0.002).network().outputs())
        .map(port -> port.softmax() != null)
        .containsExactly(true, false);
  }

  @Test
  void bytesBehindACast() {
    String x = m.input("x", DataType.UINT8, m.wholes(0, 255, 1, 6, 6, 3));
    String real = m.node("Div", m.node("Cast", x, attribute("to", 1)), m.scalar(255));
    String y =
        m.node("Conv", m.node("Transpose", real, ints("perm", 0, 3, 1, 2)), m.weights(4, 3, 3, 3));
    ModelTrial.of(trial(y).assertAgrees(0.001).file(), m.data(), 16).assertAgrees(0.005);
  }

  @Test
  void halfPrecisionListedAndRaw() {
    float[] values = {0.333f, -2.5f, 6e-6f, 0.9f};
    TensorProto.Builder listed =
        TensorProto.newBuilder().setDataType(DataType.FLOAT16_VALUE).addDims(4);
    TensorProto.Builder raw = listed.clone();
    ByteBuffer bytes = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    for (float value : values) {
      listed.addInt32Data(Fp16Conversions.floatToFp16(value) & 0xFFFF);
      bytes.putShort(Fp16Conversions.floatToFp16(value));
    }
    String x = m.input("x", DataType.FLOAT16, m.random(-1, 1, List.of(30, 4)));
    String product =
        m.node("Mul", x, m.constant(raw.setRawData(ByteString.copyFrom(bytes.flip()))));
    trial(m.node("Add", product, m.constant(listed))).assertAgrees(0.002);
    trial(m.node("Gather", product, m.longs(2), attribute("axis", 1))).assertAgrees(0.01);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sparseWeights(boolean byCoordinates) {
    SparseTensorProto.Builder sparse =
        m.graph().addSparseInitializerBuilder().addDims(3).addDims(4);
    sparse
        .getValuesBuilder()
        .setName("w")
        .setDataType(1)
        .addDims(2)
        .addFloatData(2)
        .addFloatData(-5);
    TensorProto.Builder places =
        sparse.getIndicesBuilder().setDataType(DataType.INT64_VALUE).addDims(2);
    if (byCoordinates) {
      places.addDims(2).addAllInt64Data(List.of(0L, 3L, 2L, 1L));
    } else {
      places.addAllInt64Data(List.of(3L, 9L));
    }
    trial(m.node("MatMul", m.input("x", 5, 3), "w")).assertAgrees(0.001);
  }

  @Test
  void localFunctionsCallEachOtherAndPassAttributes() {
    AttributeProto slope =
        attribute("alpha", 0f).toBuilder().clearF().setRefAttrName("slope").build();
    FunctionProto.Builder inner = function("Inner");
    inner.addNodeBuilder().setOpType("LeakyRelu").addInput("a").addOutput("t").addAttribute(slope);
    inner.addNodeBuilder().setOpType("Sub").addInput("t").addInput("b").addOutput("y");
    FunctionProto.Builder outer = function("Outer");
    for (List<String> names : List.of(List.of("a", "b", "t"), List.of("t", "a", "y"))) {
      outer
          .addNodeBuilder()
          .setDomain("local")
          .setOpType("Inner")
          .addAllInput(names.subList(0, 2))
          .addOutput(names.get(2))
          .addAttribute(slope.toBuilder().setName("slope"));
    }
    m.define(inner);
    m.define(
        outer.addOpsetImport(OperatorSetIdProto.newBuilder().setDomain("local").setVersion(1)));
    trial(m.node("local.Outer", m.input("t", 40), m.weights(40), attribute("slope", 0.4f)))
        .assertAgrees(0.001);
  }

  private static FunctionProto.Builder function(String name) {
    return FunctionProto.newBuilder()
        .setDomain("local")
        .setName(name)
        .addInput("a")
        .addInput("b")
        .addOutput("y")
        .addAttribute("slope");
  }

  @Test
  void constantsAreFoldedInTheirOwnType() {
    String x = m.input("x", 2, 10);
    String width =
        m.node("Cast", m.node("Gather", m.node("Shape", x), m.longs(1)), attribute("to", 1));
    String end = m.node("Cast", m.node("Mul", width, m.scalar(0.7)), attribute("to", 7));
    AttributeProto most = attribute("value_int", 0).toBuilder().setI(Long.MAX_VALUE).build();
    String beyond = m.node("Reshape", m.node("Constant", most), m.longs(-1));
    ModelTrial trial =
        trial(
            m.node("Slice", x, m.longs(0), end, m.longs(1)),
            m.node("Slice", x, m.longs(1), beyond, m.longs(1)));
    assertThat(trial.assertAgrees(0.001).output().shape()).containsExactly(2, 7);
  }
}
