package merit.onnx.model;

import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.SparseTensorProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import merit.compiler.network.Origin;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;
import merit.onnx.model.Graph.Value;
import merit.ref.BadInputException;
import merit.ref.kernel.Limits;
import org.jspecify.annotations.Nullable;

/** One node as its lowering sees it: inputs and attributes in, layers out. */
final class Node {
  final Attributes attributes;

  private final Importer importer;
  private final NodeProto proto;
  private final Origin origin;
  private final List<Layer> layers;
  private final List<View> laterResults = new ArrayList<>();
  private String operator;
  private Operator.Kind kind = Operator.Kind.REAL;

  /** Real tensors that stand in for the inputs of a quantized operator. */
  private @Nullable List<View> standIns;

  /** The encoding of quantized inputs that a move hands on to its result. */
  private @Nullable Encoding passed;

  private @Nullable Integer type;
  private boolean coded;
  private @Nullable Softmax softmax;

  Node(Importer importer, NodeProto proto) {
    this(importer, proto, new ArrayList<>());
  }

  private Node(Importer importer, NodeProto proto, List<Layer> layers) {
    this.importer = importer;
    this.proto = proto;
    this.layers = layers;
    attributes = new Attributes(proto);
    operator = proto.getOpType();
    origin = new Origin(proto.getName(), operator);
  }

  /** Prepares for a kind of lowering, and returns the encoding that the results must have. */
  @Nullable Encoding begin(Operator.Kind newKind) {
    kind = newKind;
    if (kind == Operator.Kind.RESHAPE) {
      coded = value(0).coded();
      softmax = value(0).softmax();
    } else if (kind == Operator.Kind.MOVE) {
      Encoding first = value(0).view().buffer().declared();
      coded =
          first != null
              && first.isUniform()
              && IntStream.range(0, operator.equals("Concat") ? inputCount() : 1)
                  .mapToObj(this::value)
                  .allMatch(v -> v.coded() && first.equals(v.view().buffer().declared()));
      passed = coded ? first : null;
    }
    return passed;
  }

  /** This node as another operator, on other inputs. Its layers are this node's. */
  Node as(String otherOperator, List<View> inputs) {
    Node other = new Node(importer, proto, layers);
    other.operator = otherOperator;
    other.standIns = inputs;
    return other;
  }

  static void require(boolean condition, String reason) {
    if (!condition) {
      throw new BadInputException(reason);
    }
  }

  static int whole(double value) {
    require(
        value == Math.rint(value) && Math.abs(value) <= Limits.ELEMENTS,
        value + " is not a usable size or position");
    return (int) value;
  }

  /** An axis counted from the front. */
  static int axis(int axis, int rank) {
    require(axis >= -rank && axis < rank, "axis " + axis + " is outside a rank of " + rank);
    return axis < 0 ? axis + rank : axis;
  }

  static List<Integer> axes(List<Integer> axes, int rank) {
    List<Integer> fromFront = axes.stream().map(axis -> axis(axis, rank)).toList();
    require(fromFront.stream().distinct().count() == axes.size(), axes + " repeats an axis");
    return fromFront;
  }

  String operator() {
    return operator;
  }

  int opset() {
    return attributes.whole("opset", importer.model.opset());
  }

  Origin origin() {
    return origin;
  }

  int inputCount() {
    return standIns == null ? proto.getInputCount() : standIns.size();
  }

  int outputCount() {
    return proto.getOutputCount();
  }

  /** Whether the result goes straight to the model's outputs. */
  boolean isLast() {
    return standIns == null && importer.consumers.isFinal(proto.getOutput(0));
  }

  boolean hasInput(int number) {
    return number < inputCount() && (standIns != null || !proto.getInput(number).isEmpty());
  }

  /** An input that the hardware may compute with. */
  View input(int number) {
    Value value = value(number);
    require(
        kind != Operator.Kind.REAL || value.view().isConstant() || DataTypes.isReal(value.type()),
        "it computes with "
            + DataTypes.name(value.type())
            + " tensors, which must be cast to float");
    return value.coded() && !coded ? Quantized.codes(this, value) : value.view();
  }

  /** A number of the first input's type, as {@link #input} would give it. */
  double likeInput(double number) {
    return passed == null ? number : Quantized.real(number, passed, value(0).type());
  }

  /** An input that sets up the operator, so that its values must be known now. */
  View parameter(int number) {
    Value value = value(number);
    return importer.known(proto.getInput(number), value.view());
  }

  double scalarParameter(int number) {
    double[] values = numbers(parameter(number));
    require(values.length == 1, "its input '" + proto.getInput(number) + "' must be one number");
    return values[0];
  }

  /** A number that older opsets give as an attribute and newer ones as an input. */
  double setting(String attribute, int input, double fallback) {
    return isInput(attribute, input)
        ? scalarParameter(input)
        : attributes.real(attribute, fallback);
  }

  /** The same for a list, which is empty if it is not given. */
  double[] settings(String attribute, int input) {
    return isInput(attribute, input) ? numbers(parameter(input)) : attributes.numbers(attribute);
  }

  List<Integer> wholeSettings(String attribute, int input) {
    return wholes(settings(attribute, input));
  }

  static double[] numbers(View constant) {
    return constant.buffer().values().stream().toArray();
  }

  static List<Integer> wholes(View constant) {
    return wholes(numbers(constant));
  }

  static List<Integer> wholes(double[] values) {
    return Arrays.stream(values).mapToObj(Node::whole).toList();
  }

  private boolean isInput(String attribute, int input) {
    require(
        !hasInput(input) || !attributes.has(attribute),
        "it gives " + attribute + " both as an attribute and as an input");
    return hasInput(input);
  }

  Value value(int number) {
    require(hasInput(number), "its input number " + (number + 1) + " is missing");
    if (standIns != null) {
      return new Value(standIns.get(number), DataType.FLOAT_VALUE);
    }
    Value value = importer.values.get(proto.getInput(number));
    if (value == null) {
      throw new BadInputException("nothing before it computes '" + proto.getInput(number) + "'");
    }
    return value;
  }

  /** A tensor from an attribute, which also sets the type of the result. */
  View decode(TensorProto tensor) {
    setType(tensor.getDataType());
    return Weights.decode(tensor, importer.model.file());
  }

  View decode(SparseTensorProto tensor) {
    setType(tensor.getValues().getDataType());
    return Weights.decode(tensor, importer.model.file());
  }

  /** Adds a layer that stores a part of a tensor. */
  void emit(
      List<LayerIndex> parallel, BufferAccess read, List<LayerStep> steps, BufferAccess store) {
    if (parallel.stream().allMatch(index -> index.extent() > 0)) {
      Layer layer = new Layer(List.of(origin), parallel, read, steps, store);
      require(
          layer.reads().stream().allMatch(access -> access.buffer().elements() > 0),
          "it reads an empty tensor");
      layers.add(layer);
    }
  }

  /** Adds a layer that stores a new tensor with one axis for each index. */
  View emit(List<LayerIndex> parallel, BufferAccess read, LayerStep... steps) {
    View result = View.variable(LayerIndex.extents(parallel));
    emit(parallel, read, List.of(steps), result.along(parallel));
    return result;
  }

  /** Adds a layer that takes each element of a tensor through some steps. */
  View apply(View input, LayerStep... steps) {
    List<LayerIndex> all = LayerIndex.over(input.shape());
    return emit(all, input.along(all), steps);
  }

  /** Adds a layer of one step, whose operand is broadcast against the input. */
  View combine(View input, View operand, Function<BufferAccess, LayerStep> step) {
    List<LayerIndex> all =
        LayerIndex.over(Elementwise.broadcast(List.of(input.shape(), operand.shape())));
    return emit(all, input.along(all), step.apply(operand.along(all)));
  }

  List<Layer> layers() {
    return layers;
  }

  /** The results after the first, to which a lowering may add. */
  List<View> laterResults() {
    return laterResults;
  }

  /** Overrides the type of the result, which is otherwise that of the first input. */
  void setType(int newType) {
    type = newType;
  }

  /** Says that the result holds the real numbers for which whole ones of this type stand. */
  void setCoded(int newType) {
    type = newType;
    coded = true;
  }

  void setSoftmax(@Nullable Softmax onHost) {
    softmax = onHost;
  }

  Value result(View view) {
    return new Value(view, type == null ? value(0).type() : type, coded, softmax);
  }
}
