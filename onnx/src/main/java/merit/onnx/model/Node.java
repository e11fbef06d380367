package merit.onnx.model;

import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import merit.compiler.network.Origin;
import merit.onnx.layer.BufferAccess;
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
  private final List<Layer> layers = new ArrayList<>();
  private @Nullable Boolean integer;
  private @Nullable Softmax softmax;

  Node(Importer importer, NodeProto proto, int number) {
    this.importer = importer;
    this.proto = proto;
    attributes = new Attributes(proto);
    origin = new Origin(proto.getName().isEmpty() ? "#" + number : proto.getName(), operator());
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
    return proto.getOpType();
  }

  int opset() {
    return importer.model.opset();
  }

  Origin origin() {
    return origin;
  }

  int inputCount() {
    return proto.getInputCount();
  }

  boolean hasInput(int number) {
    return number < inputCount() && !proto.getInput(number).isEmpty();
  }

  /** An input that the hardware may compute with. */
  View input(int number) {
    Value value = value(number);
    String name = proto.getInput(number);
    require(value.view().isConstant() || !value.integer(), "'" + name + "' is not float32");
    require(
        value.softmax() == null,
        "it reads the result of a Softmax, which is supported only as the last operator");
    return value.view();
  }

  /** An input that sets up the operator, so that its values must be known now. */
  View parameter(int number) {
    Value value = value(number);
    return importer.known(proto.getInput(number), value.view());
  }

  double scalarParameter(int number) {
    double[] values = parameter(number).buffer().values();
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
    return isInput(attribute, input)
        ? parameter(input).buffer().values()
        : attributes.numbers(attribute);
  }

  List<Integer> wholeSettings(String attribute, int input) {
    return wholes(settings(attribute, input));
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
    Value value = importer.values.get(proto.getInput(number));
    if (value == null) {
      throw new BadInputException("nothing before it computes '" + proto.getInput(number) + "'");
    }
    return value;
  }

  /** A tensor from an attribute, which also sets the type of the result. */
  View decode(TensorProto tensor) {
    setInteger(!Weights.isReal(tensor.getDataType()));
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

  List<Layer> layers() {
    return layers;
  }

  /** Overrides the type of the result, which is otherwise that of the first input. */
  void setInteger(boolean isInteger) {
    integer = isInteger;
  }

  void setSoftmax(@Nullable Softmax onHost) {
    softmax = onHost;
  }

  Value result(View view) {
    return new Value(view, integer == null ? value(0).integer() : integer, softmax);
  }
}
