package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Curve;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;

/** Arithmetic on tensors that broadcast. */
final class Elementwise {
  private Elementwise() {}

  static View binary(Node node) {
    View a = node.input(0);
    View b = lined(node, a, node.input(1));
    return switch (node.operator()) {
      case "Add" -> add(node, a, b);
      case "Sub" -> subtract(node, a, b);
      case "Mul" -> multiply(node, a, b);
      default -> divide(node, a, b);
    };
  }

  /** Before opset 7, attributes say how the second input lines up with the first. */
  private static View lined(Node node, View a, View b) {
    require(
        node.attributes.whole("broadcast", 1) != 0 || a.shape().equals(b.shape()),
        "its inputs need a broadcast, but broadcast is 0");
    return node.attributes.has("axis")
        ? startingAt(Node.axis(node.attributes.whole("axis"), a.rank()), b, a.rank())
        : b;
  }

  static View add(Node node, View a, View b) {
    return commutative(node, a, b, LayerStep.Add::new);
  }

  static View multiply(Node node, View a, View b) {
    return a.equals(b)
        ? node.apply(a, LayerStep.Unary.SQUARE)
        : commutative(node, a, b, LayerStep.Multiply::new);
  }

  static View subtract(Node node, View a, View b) {
    if (b.isConstant()) {
      return add(node, a, scaled(node, b, -1));
    } else if (a.isConstant()) {
      List<LayerIndex> all = LayerIndex.over(broadcast(List.of(a.shape(), b.shape())));
      return node.emit(
          all, b.along(all), new LayerStep.Multiply(-1), new LayerStep.Add(a.along(all)));
    }
    return node.combine(a, b, operand -> new LayerStep.Add(operand, true));
  }

  private static View divide(Node node, View a, View b) {
    if (!b.isConstant()) {
      return multiply(node, a, node.apply(b, LayerStep.Apply.power(-1)));
    }
    return a.isConstant()
        ? Constants.map(List.of(a, b), v -> v[0] / v[1])
        : multiply(node, a, Constants.map(List.of(b), v -> 1 / v[0]));
  }

  static View pow(Node node) {
    View base = node.input(0);
    View exponent = lined(node, base, node.input(1));
    if (base.isConstant() && exponent.isConstant()) {
      return Constants.map(List.of(base, exponent), v -> Math.pow(v[0], v[1]));
    } else if (!isOneNumber(exponent)) {
      View log =
          base.isConstant()
              ? Constants.map(List.of(base), v -> Math.log(v[0]))
              : node.apply(base, new LayerStep.Apply(Curve.LOG));
      return node.apply(multiply(node, log, exponent), new LayerStep.Apply(Curve.EXP));
    }
    double power = exponent.buffer().values().at(0);
    List<LayerIndex> all = LayerIndex.over(broadcast(List.of(base.shape(), exponent.shape())));
    BufferAccess read = base.along(all);
    if (power == 2) {
      return node.emit(all, read, LayerStep.Unary.SQUARE);
    } else if (power == 3) {
      return node.emit(all, read, LayerStep.Unary.SQUARE, new LayerStep.Multiply(read));
    }
    return power == 1 ? node.emit(all, read) : node.emit(all, read, LayerStep.Apply.power(power));
  }

  /** Operators of any number of inputs. On 0 and 1, And is Min and Or is Max. */
  static View fold(Node node) {
    String operator = node.operator();
    View result = node.input(0);
    for (int number = 1; number < node.inputCount(); number++) {
      View next = node.input(number);
      result =
          List.of("Sum", "Mean").contains(operator)
              ? add(node, result, next)
              : commutative(
                  node, result, next, b -> extreme(b, List.of("Max", "Or").contains(operator)));
    }
    return operator.equals("Mean") ? scaled(node, result, 1.0 / node.inputCount()) : result;
  }

  private static LayerStep extreme(BufferAccess operand, boolean larger) {
    if (!isOneNumber(operand.view())) {
      return new LayerStep.Extreme(operand, larger);
    }
    double bound = operand.buffer().values().at(0);
    return larger
        ? new LayerStep.Clamp(bound, Double.POSITIVE_INFINITY)
        : new LayerStep.Clamp(Double.NEGATIVE_INFINITY, bound);
  }

  private static boolean isOneNumber(View view) {
    return view.isConstant() && view.buffer().values().stream().distinct().limit(2).count() == 1;
  }

  /** A constant goes second, where it can fold into a bias or into weights. */
  private static View commutative(
      Node node, View a, View b, Function<BufferAccess, LayerStep> step) {
    return a.isConstant() ? node.combine(b, a, step) : node.combine(a, b, step);
  }

  static View scaled(Node node, View view, double factor) {
    if (factor == 1) {
      return view;
    }
    return view.isConstant()
        ? Constants.map(List.of(view), v -> v[0] * factor)
        : node.apply(view, new LayerStep.Multiply(factor));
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

  static View startingAt(int axis, View view, int rank) {
    require(axis + view.rank() <= rank, view.shape() + " does not fit from axis " + axis);
    List<Integer> shape = new ArrayList<>(view.shape());
    shape.addAll(Collections.nCopies(rank - axis - view.rank(), 1));
    return view.reshaped(shape);
  }
}
