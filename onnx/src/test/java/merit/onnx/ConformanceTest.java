package merit.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.Shapes;
import org.junit.jupiter.api.Test;

/** ONNX's own operator tests: each matches or is refused by name, and none is silently wrong. */
class ConformanceTest {
  private static final Path CASES = Path.of("/usr/share/libonnx-testdata/data");
  private static final Set<String> PROMISED =
      Set.of(
          """
          Conv ConvTranspose Gemm MatMul MaxPool AveragePool GlobalMaxPool GlobalAveragePool
          BatchNormalization Relu LeakyRelu PRelu Clip Sigmoid Tanh Add Sub Mul Concat Pad
          DepthToSpace Transpose Reshape Flatten Squeeze Unsqueeze Identity Dropout Constant Softmax
          ReduceMean Div Slice Expand Resize Upsample Sum Min Max Split Gather SpaceToDepth Tile
          HardSigmoid HardSwish Gelu Erf Softplus Mish Elu Exp Log Sqrt Pow Reciprocal Abs Neg
          ReduceSum ReduceMax ArgMax LRN InstanceNormalization LayerNormalization QuantizeLinear
          DequantizeLinear QLinearConv QLinearMatMul"""
              .split("\\s", -1));

  private static final Set<Integer> READABLE =
      Set.of(
          DataType.FLOAT_VALUE,
          DataType.INT64_VALUE,
          DataType.INT32_VALUE,
          DataType.BOOL_VALUE,
          DataType.INT8_VALUE,
          DataType.UINT8_VALUE);

  private int matched;
  private int othersMatched;
  private final List<String> refused = new ArrayList<>();
  private final List<String> wrong = new ArrayList<>();

  @Test
  void everyCaseMatchesOrIsRefused() throws IOException {
    assumeTrue(Files.isDirectory(CASES), "Debian's libonnx-testdata is not installed");
    try (Stream<Path> files = Files.walk(CASES)) {
      for (Path file : files.filter(f -> f.endsWith("model.onnx")).sorted().toList()) {
        GraphProto graph = ModelProto.parseFrom(Files.readAllBytes(file)).getGraph();
        if (Stream.concat(graph.getInputList().stream(), graph.getOutputList().stream())
            .allMatch(value -> READABLE.contains(value.getType().getTensorType().getElemType()))) {
          check(file, graph);
        }
      }
    }
    System.out.printf(
        "ONNX conformance: %d of %d match, and %d with other operators; refused:%n%s%n",
        matched,
        matched + refused.size() + wrong.size(),
        othersMatched,
        String.join("\n", refused));
    assertThat(wrong).isEmpty();
    assertThat(matched).isGreaterThan(400).isGreaterThanOrEqualTo(9 * refused.size());
  }

  private void check(Path file, GraphProto graph) throws IOException {
    String name = file.getParent().getFileName().toString();
    boolean promised = graph.getNodeList().stream().allMatch(n -> PROMISED.contains(n.getOpType()));
    Path data = file.resolveSibling("test_data_set_0");
    ModelTrial trial;
    try {
      Map<String, FloatTensor> inputs = new HashMap<>();
      for (OnnxModel.Input input : OnnxModel.read(file).inputs()) {
        inputs.put(input.name(), read(data.resolve("input_" + inputs.size() + ".pb")));
      }
      trial = ModelTrial.of(file, inputs);
    } catch (BadInputException e) {
      if (promised) {
        assertThat(e.getMessage()).as(name).containsAnyOf("node", "output '");
        refused.add(
            "  " + name + ": " + e.getMessage().replaceAll("(?s)^\\S+ (this[^\n]*\\s*)?|\n.*", ""));
      }
      return;
    }
    for (int number = 0; number < graph.getOutputCount(); number++) {
      FloatTensor expected = read(data.resolve("output_" + number + ".pb"));
      FloatTensor actual = trial.run().output(graph.getOutput(number).getName());
      if (!actual.shape().equals(expected.shape())) {
        wrong.add(name + " has the shape " + actual.shape() + ", not " + expected.shape());
        return;
      } else if (!(ModelTrial.error(actual, expected) <= 0.01)) {
        wrong.add(name + " is off by " + ModelTrial.error(actual, expected));
        return;
      }
    }
    matched += promised ? 1 : 0;
    othersMatched += promised ? 0 : 1;
  }

  private static FloatTensor read(Path file) throws IOException {
    TensorProto tensor = TensorProto.parseFrom(Files.readAllBytes(file));
    List<Integer> shape = tensor.getDimsList().stream().map(Math::toIntExact).toList();
    ByteBuffer bytes = tensor.getRawData().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    float[] values = new float[(int) Shapes.elements(shape)];
    for (int at = 0; at < values.length; at++) {
      values[at] =
          switch (tensor.getDataType()) {
            case DataType.INT64_VALUE -> (float) bytes.getLong();
            case DataType.INT32_VALUE -> (float) bytes.getInt();
            case DataType.BOOL_VALUE, DataType.INT8_VALUE -> bytes.get();
            case DataType.UINT8_VALUE -> bytes.get() & 0xFF;
            default -> tensor.hasRawData() ? bytes.getFloat() : tensor.getFloatData(at);
          };
    }
    return new FloatTensor(shape, values);
  }
}
