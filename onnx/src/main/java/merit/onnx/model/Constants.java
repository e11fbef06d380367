package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.View;
import merit.onnx.layer.Walk;
import merit.ref.BadInputException;

/** Operators that exist only to be folded: what exporters use to compute shapes. */
final class Constants {
  private Constants() {}

  static View constant(Node node) {
    Attributes attributes = node.attributes;
    node.setInteger(attributes.has("value_int") || attributes.has("value_ints"));
    for (String list : List.of("value_ints", "value_floats")) {
      if (attributes.has(list)) {
        return vector(attributes.numbers(list));
      }
    }
    if (attributes.has("value_int")) {
      return View.scalar(attributes.whole("value_int"));
    }
    return attributes.has("value_float")
        ? View.scalar(attributes.real("value_float", 0))
        : node.decode(attributes.tensor("value"));
  }

  static View constantOfShape(Node node) {
    node.setInteger(false);
    View value =
        node.attributes.has("value")
            ? node.decode(node.attributes.tensor("value"))
            : View.scalar(0);
    List<LayerIndex> all = LayerIndex.over(Node.wholes(node.parameter(0).buffer().values()));
    return node.emit(all, value.reshaped(List.of()).along(all));
  }

  static View shape(Node node) {
    List<Integer> shape = node.value(0).view().shape();
    int rank = shape.size();
    int start = Rearrangements.position(node.attributes.whole("start", 0), rank, 0, rank);
    int end = Rearrangements.position(node.attributes.whole("end", rank), rank, start, rank);
    node.setInteger(true);
    return vector(shape.subList(start, end).stream().mapToDouble(length -> length).toArray());
  }

  static View size(Node node) {
    node.setInteger(true);
    return View.scalar(node.value(0).view().buffer().elements());
  }

  static View gather(Node node) {
    View data = constantInput(node, 0);
    View indices = constantInput(node, 1);
    int axis = Node.axis(node.attributes.whole("axis", 0), data.rank());
    List<Integer> picks =
        Node.wholes(indices.buffer().values()).stream()
            .map(pick -> pick < 0 ? pick + data.length(axis) : pick)
            .toList();
    require(
        picks.stream().allMatch(pick -> pick >= 0 && pick < data.length(axis)),
        "one of its indices is out of range");
    List<Integer> shape = new ArrayList<>(data.shape());
    shape.remove(axis);
    shape.addAll(axis, indices.shape());
    int pitch = data.pitch(axis);
    double[] values = new double[View.elements(shape)];
    for (int at = 0; at < values.length; at++) {
      int row =
          at / pitch / picks.size() * data.length(axis) + picks.get(at / pitch % picks.size());
      values[at] = data.buffer().values()[row * pitch + at % pitch];
    }
    return View.constant(shape, values);
  }

  static View range(Node node) {
    double start = node.scalarParameter(0);
    double step = node.scalarParameter(2);
    int count = Node.whole(Math.max(0, Math.ceil((node.scalarParameter(1) - start) / step)));
    return vector(IntStream.range(0, count).mapToDouble(n -> start + n * step).toArray());
  }

  static View cast(Node node) {
    int type = node.attributes.whole("to");
    node.setInteger(!Weights.isReal(type));
    if (type == DataType.FLOAT_VALUE && !node.input(0).isConstant()) {
      return node.input(0);
    }
    return switch (type) {
      case DataType.FLOAT_VALUE -> map(node, 1, v -> (float) v[0]);
      case DataType.DOUBLE_VALUE -> constantInput(node, 0);
      case DataType.INT64_VALUE -> map(node, 1, v -> (double) (long) v[0]);
      case DataType.INT32_VALUE -> map(node, 1, v -> (int) (long) v[0]);
      case DataType.BOOL_VALUE -> map(node, 1, v -> v[0] != 0 ? 1 : 0);
      default ->
          throw new BadInputException("a cast to " + Weights.typeName(type) + " is not supported");
    };
  }

  static View equal(Node node) {
    node.setInteger(true);
    return map(node, 2, v -> v[0] == v[1] ? 1 : 0);
  }

  static View where(Node node) {
    node.setInteger(node.value(1).integer());
    return map(node, 3, v -> v[0] != 0 ? v[1] : v[2]);
  }

  static View map(Node node, int inputs, ToDoubleFunction<double[]> function) {
    return map(IntStream.range(0, inputs).mapToObj(n -> constantInput(node, n)).toList(), function);
  }

  /** A function of some constants, element by element after a broadcast. */
  static View map(List<View> operands, ToDoubleFunction<double[]> function) {
    List<Integer> shape = Pointwise.broadcast(operands.stream().map(View::shape).toList());
    double[] values = new double[View.elements(shape)];
    if (values.length > 0) {
      List<LayerIndex> all = LayerIndex.over(shape);
      List<int[]> elements = operands.stream().map(o -> Walk.elements(o.along(all), all)).toList();
      double[] arguments = new double[operands.size()];
      for (int at = 0; at < values.length; at++) {
        int point = at;
        Arrays.setAll(arguments, n -> operands.get(n).buffer().values()[elements.get(n)[point]]);
        values[at] = function.applyAsDouble(arguments);
      }
    }
    return View.constant(shape, values);
  }

  private static View constantInput(Node node, int number) {
    View input = node.value(number).view();
    require(input.isConstant(), "this operator is supported only on constants and shapes");
    return input;
  }

  private static View vector(double[] values) {
    return View.constant(List.of(values.length), values);
  }
}
