package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.List;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;

/** Casts, comparisons and choices. A truth value is the number 0 or 1. */
final class Logic {
  private Logic() {}

  static View cast(Node node, int type) {
    require(DataTypes.isKnown(type), "a cast to " + DataTypes.name(type) + " is not supported");
    View input = node.input(0);
    int from = node.value(0).type();
    node.setType(type);
    node.setSoftmax(node.value(0).softmax());
    if (input.isConstant()) {
      return View.constant(input.shape(), DataTypes.cast(input.buffer().values(), type));
    } else if (type == DataType.BOOL_VALUE && from != type) {
      return not(node, node.apply(input, LayerStep.Unary.IS_ZERO));
    }
    boolean widens =
        from == type
            || from == DataType.BOOL_VALUE
            || (!DataTypes.isReal(from)
                && (type == DataType.INT32_VALUE || type == DataType.INT64_VALUE));
    require(
        DataTypes.isReal(type) || widens,
        "a cast to " + DataTypes.name(type) + " is supported only on constants and shapes");
    return input;
  }

  static View compare(Node node) {
    node.setType(DataType.BOOL_VALUE);
    String operator = node.operator();
    boolean swaps = operator.equals("Less") || operator.equals("GreaterOrEqual");
    View a = node.input(swaps ? 1 : 0);
    View b = node.input(swaps ? 0 : 1);
    LayerStep.Unary test =
        operator.equals("Equal") ? LayerStep.Unary.IS_ZERO : LayerStep.Unary.IS_POSITIVE;
    View result =
        a.isConstant() && b.isConstant()
            ? Constants.map(List.of(a, b), v -> test.apply(Double.compare(v[0] + 0, v[1] + 0), 0))
            : node.apply(Elementwise.subtract(node, a, b), test);
    return operator.endsWith("OrEqual") ? not(node, result) : result;
  }

  static View not(Node node) {
    return not(node, node.input(0));
  }

  private static View not(Node node, View truth) {
    return Elementwise.subtract(node, View.scalar(1), truth);
  }

  static View where(Node node) {
    node.setType(node.value(1).type());
    View condition = node.input(0);
    View whenTrue = node.input(1);
    View whenFalse = node.input(2);
    if (condition.isConstant() && whenTrue.isConstant() && whenFalse.isConstant()) {
      return Constants.map(List.of(condition, whenTrue, whenFalse), v -> v[0] != 0 ? v[1] : v[2]);
    }
    View opposite =
        condition.isConstant()
            ? Constants.map(List.of(condition), v -> 1 - v[0])
            : not(node, condition);
    return Elementwise.add(
        node, masked(node, whenTrue, condition), masked(node, whenFalse, opposite));
  }

  /** Infinity becomes the largest float, since 0 times it must be 0. */
  private static View masked(Node node, View values, View mask) {
    if (!values.isConstant()) {
      return Elementwise.multiply(node, values, mask);
    }
    View finite =
        Constants.map(
            List.of(values), v -> Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, v[0])));
    return mask.isConstant()
        ? Constants.map(List.of(finite, mask), v -> v[0] * v[1])
        : Elementwise.multiply(node, mask, finite);
  }
}
