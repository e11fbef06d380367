package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import merit.onnx.layer.View;

/** Operators that move no data: their result is another view of their input's buffer. */
final class Reshapes {
  /** Before this opset, a node is in training mode unless it has {@code is_test}. */
  private static final int INFERENCE_BY_DEFAULT = 7;

  private Reshapes() {}

  static void requireInference(Node node) {
    require(
        node.opset() >= INFERENCE_BY_DEFAULT || node.attributes.flag("is_test"),
        "training mode (is_test = 0) is not supported");
  }

  static View dropout(Node node) {
    requireInference(node);
    require(
        !node.hasInput(2) || node.scalarParameter(2) == 0 || node.setting("ratio", 1, 0.5) == 0,
        "training mode is not supported");
    return node.input(0);
  }

  static View reshape(Node node) {
    View input = node.input(0);
    List<Integer> shape = new ArrayList<>(Node.wholes(node.parameter(1)));
    for (int axis = 0; axis < shape.size(); axis++) {
      if (shape.get(axis) == 0 && !node.attributes.flag("allowzero")) {
        shape.set(axis, input.length(Node.axis(axis, input.rank())));
      }
    }
    int open = shape.indexOf(-1);
    if (open >= 0) {
      shape.set(open, 1);
      shape.set(open, input.buffer().elements() / Math.max(1, View.elements(shape)));
    }
    return input.reshaped(shape);
  }

  static View flatten(Node node) {
    View input = node.input(0);
    int given = node.attributes.whole("axis", 1);
    int axis = given == input.rank() ? given : Node.axis(given, input.rank());
    return input.reshaped(
        List.of(View.elements(input.shape().subList(0, axis)), input.pitch(axis - 1)));
  }

  static View squeeze(Node node) {
    View input = node.input(0);
    List<Integer> axes = Node.axes(node.wholeSettings("axes", 1), input.rank());
    require(axes.stream().allMatch(a -> input.length(a) == 1), "it squeezes an axis longer than 1");
    return input.reshaped(
        IntStream.range(0, input.rank())
            .filter(axis -> axes.isEmpty() ? input.length(axis) != 1 : !axes.contains(axis))
            .mapToObj(input::length)
            .toList());
  }

  static View unsqueeze(Node node) {
    View input = node.input(0);
    List<Integer> axes = node.wholeSettings("axes", 1);
    List<Integer> shape = new ArrayList<>(input.shape());
    Node.axes(axes, input.rank() + axes.size()).stream().sorted().forEach(a -> shape.add(a, 1));
    return input.reshaped(shape);
  }
}
