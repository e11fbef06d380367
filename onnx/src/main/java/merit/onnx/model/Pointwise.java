package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;

/** Activations, batch norm and broadcasting arithmetic. */
final class Pointwise {
  /** From this opset on, shapes line up at their last axes, as in NumPy. */
  private static final int NUMPY_BROADCAST = 7;

  private static final int SOFTMAX_OF_ONE_AXIS = 13;

  private Pointwise() {}

  static View apply(Node node, LayerStep step) {
    List<LayerIndex> all = LayerIndex.over(node.input(0).shape());
    return node.emit(all, node.input(0).along(all), step);
  }

  static View relu(Node node) {
    return apply(node, new LayerStep.Clamp(0, Double.POSITIVE_INFINITY));
  }

  static View clip(Node node) {
    double low = node.setting("min", 1, Double.NEGATIVE_INFINITY);
    double high = node.setting("max", 2, Double.POSITIVE_INFINITY);
    return apply(node, new LayerStep.Clamp(low, high));
  }

  static View leakyRelu(Node node) {
    return apply(
        node, new LayerStep.Leak(BufferAccess.scalar(node.attributes.real("alpha", 0.01f))));
  }

  static View prelu(Node node) {
    View input = node.input(0);
    View slope = node.input(1);
    if (node.opset() < NUMPY_BROADCAST && slope.rank() == 1 && input.rank() > 1) {
      slope = startingAt(1, slope, input.rank());
    }
    List<LayerIndex> all = LayerIndex.over(input.shape());
    return node.emit(all, input.along(all), new LayerStep.Leak(slope.along(all)));
  }

  static View batchNorm(Node node) {
    Reshapes.requireInference(node);
    View input = node.input(0);
    List<Integer> channels = List.of(input.rank() > 1 ? input.length(1) : 1);
    double[][] settings = new double[4][];
    for (int number = 0; number < settings.length; number++) {
      View setting = node.parameter(number + 1);
      require(
          setting.shape().equals(channels), "its statistics are not one value for each channel");
      settings[number] = setting.buffer().values();
    }
    double epsilon = node.attributes.real("epsilon", 1e-5f);
    double[] gain = new double[channels.get(0)];
    double[] bias = new double[gain.length];
    Arrays.setAll(gain, c -> settings[0][c] / Math.sqrt(settings[3][c] + epsilon));
    Arrays.setAll(bias, c -> settings[1][c] - settings[2][c] * gain[c]);
    List<LayerIndex> all = LayerIndex.over(input.shape());
    List<LayerIndex> channel = all.subList(0, Math.min(2, all.size()));
    return node.emit(
        all,
        input.along(all),
        new LayerStep.Multiply(View.constant(channels, gain).along(channel)),
        new LayerStep.Add(View.constant(channels, bias).along(channel)));
  }

  static View softmax(Node node) {
    View input = node.input(0);
    require(input.buffer().elements() > 0, "it reads an empty tensor");
    require(!input.isConstant(), "it is supported only as the last operator, not on constants");
    boolean oneAxis = node.opset() >= SOFTMAX_OF_ONE_AXIS;
    int axis = Node.axis(node.attributes.whole("axis", oneAxis ? -1 : 1), input.rank());
    int pitch = input.pitch(axis);
    String name = node.origin().name();
    node.setSoftmax(
        oneAxis
            ? new Softmax(name, input.length(axis), pitch)
            : new Softmax(name, input.length(axis) * pitch, 1));
    return input;
  }

  static View arithmetic(Node node) {
    View a = node.input(0);
    View b = node.input(1);
    if (node.attributes.has("axis")) {
      b = startingAt(Node.axis(node.attributes.whole("axis"), a.rank()), b, a.rank());
    }
    require(
        node.attributes.whole("broadcast", 1) != 0 || a.shape().equals(b.shape()),
        "its inputs need a broadcast, but broadcast is 0");
    List<LayerIndex> all = LayerIndex.over(broadcast(List.of(a.shape(), b.shape())));
    boolean subtracts = node.operator().equals("Sub");
    if (node.operator().equals("Div")) {
      require(b.isConstant(), "it can divide only by a constant");
      if (a.isConstant()) {
        boolean integer = node.value(0).integer();
        return Constants.map(
            List.of(a, b), v -> integer ? (double) (long) (v[0] / v[1]) : (float) (v[0] / v[1]));
      }
      b = Constants.map(List.of(b), v -> 1 / v[0]);
    } else if (subtracts && b.isConstant()) {
      b = scaled(node, b, -1);
      subtracts = false;
    }
    // A constant goes second, where it can fold into a bias or into weights.
    boolean swaps = a.isConstant() && !b.isConstant();
    BufferAccess first = (swaps ? b : a).along(all);
    BufferAccess second = (swaps ? a : b).along(all);
    if (List.of("Mul", "Div").contains(node.operator())) {
      return node.emit(all, first, new LayerStep.Multiply(second));
    } else if (subtracts && swaps) {
      return node.emit(
          all, first, new LayerStep.Multiply(BufferAccess.scalar(-1)), new LayerStep.Add(second));
    }
    return node.emit(all, first, new LayerStep.Add(second, subtracts));
  }

  static View scaled(Node node, View view, double factor) {
    if (factor == 1) {
      return view;
    } else if (view.isConstant()) {
      return Constants.map(List.of(view), v -> v[0] * factor);
    }
    List<LayerIndex> all = LayerIndex.over(view.shape());
    return node.emit(all, view.along(all), new LayerStep.Multiply(BufferAccess.scalar(factor)));
  }

  /** The shape that all these broadcast to, if they do; {@link View#along} checks that. */
  static List<Integer> broadcast(List<List<Integer>> shapes) {
    int rank = shapes.stream().mapToInt(List::size).max().orElse(0);
    List<Integer> result = new ArrayList<>(Collections.nCopies(rank, 1));
    for (List<Integer> shape : shapes) {
      for (int axis = 0; axis < shape.size(); axis++) {
        if (shape.get(axis) != 1) {
          result.set(rank - shape.size() + axis, shape.get(axis));
        }
      }
    }
    return result;
  }

  private static View startingAt(int axis, View view, int rank) {
    require(axis + view.rank() <= rank, view.shape() + " does not fit from axis " + axis);
    List<Integer> shape = new ArrayList<>(view.shape());
    shape.addAll(Collections.nCopies(rank - axis - view.rank(), 1));
    return view.reshaped(shape);
  }
}
