package merit.onnx;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.AttributeProto.AttributeType;
import ai.onnx.proto.OnnxMl.FunctionProto;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import merit.ref.io.AtomicFiles;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.Shapes;

/** Builds small ONNX models for tests, with seeded weights and input data. Tensors are names. */
public final class OnnxBuilder {
  private static final int IR_VERSION = 9;
  private static final int FLOAT = TensorProto.DataType.FLOAT_VALUE;

  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("test");
  private final Map<String, FloatTensor> data = new LinkedHashMap<>();
  private final List<FunctionProto> functions = new ArrayList<>();
  private final SplittableRandom random;
  private final int opset;

  public OnnxBuilder(int opset, long seed) {
    this.opset = opset;
    random = new SplittableRandom(seed);
  }

  /** An input with data from -1 to 1. An axis of -n is symbolic, and its data is n long. */
  public String input(String name, Integer... shape) {
    ValueInfoProto.Builder input = floatTensor(graph.addInputBuilder(), name);
    var dims = input.getTypeBuilder().getTensorTypeBuilder().getShapeBuilder();
    for (int length : shape) {
      if (length < 0) {
        dims.addDimBuilder().setDimParam(name + dims.getDimCount());
      } else {
        dims.addDimBuilder().setDimValue(length);
      }
    }
    data.put(name, random(-1, 1, Arrays.stream(shape).map(Math::abs).toList()));
    return name;
  }

  /** An input of another type, with these values. */
  public String input(String name, DataType type, FloatTensor values) {
    input(name, values.shape().toArray(Integer[]::new));
    ValueInfoProto.Builder input = graph.getInputBuilder(graph.getInputCount() - 1);
    input.getTypeBuilder().getTensorTypeBuilder().setElemType(type.getNumber());
    data.put(name, values);
    return name;
  }

  /** Whole numbers from {@code low} to {@code high}. */
  public FloatTensor wholes(int low, int high, Integer... shape) {
    FloatTensor tensor = random(0, 0, List.of(shape));
    for (int at = 0; at < tensor.data().length; at++) {
      tensor.data()[at] = random.nextInt(low, high + 1);
    }
    return tensor;
  }

  /** A constant of float32 or of a type of whole numbers up to int32. */
  public String constant(DataType type, FloatTensor values) {
    TensorProto.Builder tensor = TensorProto.newBuilder().setDataType(type.getNumber());
    values.shape().forEach(tensor::addDims);
    for (float value : values.data()) {
      if (type == DataType.FLOAT) {
        tensor.addFloatData(value);
      } else {
        tensor.addInt32Data((int) value);
      }
    }
    return constant(tensor);
  }

  public String floats(List<Integer> shape, float... values) {
    return constant(DataType.FLOAT, new FloatTensor(shape, values));
  }

  public String floats(float... values) {
    return floats(List.of(values.length), values);
  }

  public GraphProto.Builder graph() {
    return graph;
  }

  public void define(FunctionProto.Builder function) {
    functions.add(
        function.addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(opset)).build());
  }

  public Map<String, FloatTensor> data() {
    return data;
  }

  public FloatTensor random(double low, double high, List<Integer> shape) {
    float[] values = new float[(int) Shapes.elements(shape)];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) (low + (high - low) * random.nextDouble());
    }
    return new FloatTensor(shape, values);
  }

  public String weights(Integer... shape) {
    return between(-0.5, 0.5, shape);
  }

  public String between(double low, double high, Integer... shape) {
    return constant(DataType.FLOAT, random(low, high, List.of(shape)));
  }

  public String scalar(double value) {
    return between(value, value);
  }

  public String longs(long... values) {
    return constant(
        TensorProto.newBuilder()
            .setDataType(TensorProto.DataType.INT64_VALUE)
            .addDims(values.length)
            .addAllInt64Data(Arrays.stream(values).boxed().toList()));
  }

  public String constant(TensorProto.Builder tensor) {
    String name = "w" + graph.getInitializerCount();
    graph.addInitializer(tensor.setName(name));
    return name;
  }

  /** Adds a node that is named as its output is. An argument is an input or an attribute. */
  public String node(String domainAndOperator, Object... arguments) {
    int dot = domainAndOperator.lastIndexOf('.');
    String operator = domainAndOperator.substring(dot + 1);
    String name = operator + graph.getNodeCount();
    NodeProto.Builder node = graph.addNodeBuilder().setOpType(operator).setName(name);
    node.setDomain(domainAndOperator.substring(0, Math.max(0, dot)));
    for (Object argument : arguments) {
      if (argument instanceof AttributeProto attribute) {
        node.addAttribute(attribute);
      } else {
        node.addInput((String) argument);
      }
    }
    node.addOutput(name);
    return name;
  }

  public NodeProto.Builder lastNode() {
    return graph.getNodeBuilder(graph.getNodeCount() - 1);
  }

  public static AttributeProto attribute(String name, int value) {
    return named(name, AttributeType.INT).setI(value).build();
  }

  public static AttributeProto attribute(String name, float value) {
    return named(name, AttributeType.FLOAT).setF(value).build();
  }

  public static AttributeProto attribute(String name, String value) {
    return named(name, AttributeType.STRING).setS(ByteString.copyFromUtf8(value)).build();
  }

  public static AttributeProto ints(String name, long... values) {
    return named(name, AttributeType.INTS)
        .addAllInts(Arrays.stream(values).boxed().toList())
        .build();
  }

  public Path save(Path file, String... outputs) {
    GraphProto.Builder whole = graph.clone();
    Arrays.stream(outputs).forEach(output -> whole.addOutputBuilder().setName(output));
    ModelProto model =
        ModelProto.newBuilder()
            .setIrVersion(IR_VERSION)
            .setGraph(whole)
            .addAllFunctions(functions)
            .addOpsetImport(
                OperatorSetIdProto.newBuilder().setDomain("com.microsoft").setVersion(1))
            .addOpsetImport(OperatorSetIdProto.newBuilder().setDomain("local").setVersion(1))
            .addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(opset))
            .build();
    AtomicFiles.write(file, model::writeTo);
    return file;
  }

  private static AttributeProto.Builder named(String name, AttributeType type) {
    return AttributeProto.newBuilder().setName(name).setType(type);
  }

  private static ValueInfoProto.Builder floatTensor(ValueInfoProto.Builder value, String name) {
    return value
        .setName(name)
        .setType(
            TypeProto.newBuilder().setTensorType(TypeProto.Tensor.newBuilder().setElemType(FLOAT)));
  }
}
