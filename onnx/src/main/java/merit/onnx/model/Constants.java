package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.onnx.layer.Walk;

/** Operators that exist only to be folded: what exporters use to compute shapes. */
final class Constants {
  private Constants() {}

  static View constant(Node node) {
    Attributes attributes = node.attributes;
    boolean whole = attributes.has("value_int") || attributes.has("value_ints");
    node.setType(whole ? DataType.INT64_VALUE : DataType.FLOAT_VALUE);
    for (String list : List.of("value_ints", "value_floats")) {
      if (attributes.has(list)) {
        return vector(attributes.numbers(list));
      }
    }
    if (attributes.has("value_int")) {
      return View.scalar(attributes.number("value_int"));
    } else if (attributes.has("sparse_value")) {
      return node.decode(attributes.sparseTensor("sparse_value"));
    }
    return attributes.has("value_float")
        ? View.scalar(attributes.real("value_float", 0))
        : node.decode(attributes.tensor("value"));
  }

  static View constantOfShape(Node node) {
    node.setType(DataType.FLOAT_VALUE);
    View value =
        node.attributes.has("value")
            ? node.decode(node.attributes.tensor("value"))
            : View.scalar(0);
    List<Integer> shape = Node.wholes(node.parameter(0));
    Reals one = value.reshaped(List.of()).buffer().values();
    Reals all = Reals.zeros(View.elements(shape), one.isSingle());
    all.fill(one.at(0));
    return View.constant(shape, all);
  }

  static View shape(Node node) {
    List<Integer> shape = node.value(0).view().shape();
    int rank = shape.size();
    int start = Selections.position(node.attributes.whole("start", 0), rank, 0, rank);
    int end = Selections.position(node.attributes.whole("end", rank), rank, start, rank);
    node.setType(DataType.INT64_VALUE);
    return vector(shape.subList(start, end).stream().mapToDouble(length -> length).toArray());
  }

  static View size(Node node) {
    node.setType(DataType.INT64_VALUE);
    return View.scalar(node.value(0).view().buffer().elements());
  }

  static View range(Node node) {
    double start = node.scalarParameter(0);
    double step = node.scalarParameter(2);
    int type = node.value(0).type();
    double steps = DataTypes.cast(node.scalarParameter(1) - start, type) / step;
    int count = Node.whole(Math.max(0, Math.ceil(steps)));
    return vector(IntStream.range(0, count).mapToDouble(n -> start + n * step).toArray());
  }

  static View mod(Node node) {
    boolean truncates = node.attributes.flag("fmod");
    return map(node, 2, v -> truncates ? v[0] % v[1] : v[0] - v[1] * Math.floor(v[0] / v[1]));
  }

  static View map(Node node, int inputs, ToDoubleFunction<double[]> function) {
    return map(IntStream.range(0, inputs).mapToObj(n -> constantInput(node, n)).toList(), function);
  }

  /** A function of some constants, element by element after a broadcast. */
  static View map(List<View> operands, ToDoubleFunction<double[]> function) {
    List<Integer> shape = Elementwise.broadcast(operands.stream().map(View::shape).toList());
    double[] values = new double[View.elements(shape)];
    if (values.length > 0) {
      List<LayerIndex> all = LayerIndex.over(shape);
      List<int[]> elements = operands.stream().map(o -> Walk.elements(o.along(all), all)).toList();
      double[] arguments = new double[operands.size()];
      for (int at = 0; at < values.length; at++) {
        int point = at;
        Arrays.setAll(arguments, n -> operands.get(n).buffer().values().at(elements.get(n)[point]));
        values[at] = function.applyAsDouble(arguments);
      }
    }
    return View.constant(shape, values);
  }

  private static View constantInput(Node node, int number) {
    View input = node.input(number);
    require(input.isConstant(), "this operator is supported only on constants and shapes");
    return input;
  }

  private static View vector(double[] values) {
    return View.constant(List.of(values.length), values);
  }
}
