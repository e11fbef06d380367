package merit.onnx.model;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import merit.onnx.layer.View;

/** The QLinear operators: each is its float operator between a dequantizing and a quantizing. */
final class QLinear {
  /** A tensor is followed by its scale and its zero point. */
  private static final int TRIPLE = 3;

  private static final int SECOND = TRIPLE;
  private static final int AFTER_TWO = 2 * TRIPLE;

  private QLinear() {}

  static View conv(Node node) {
    List<View> inputs =
        new ArrayList<>(
            List.of(Quantized.dequantize(node, 0, 1), Quantized.dequantize(node, SECOND, 0)));
    if (node.hasInput(AFTER_TWO + 2)) {
      inputs.add(bias(node, AFTER_TWO + 2, 1));
    }
    return result(node, Convolutions.conv(node.as("Conv", inputs)), AFTER_TWO);
  }

  static View matMul(Node node) {
    List<View> inputs =
        List.of(Quantized.dequantize(node, 0, -2), Quantized.dequantize(node, SECOND, -1));
    return result(node, Matrices.matMul(node.as("MatMul", inputs)), AFTER_TWO);
  }

  /** Without an output scale its result is float. */
  static View gemm(Node node) {
    View a = Quantized.dequantize(node, 0, node.attributes.flag("transA") ? 1 : 0);
    View b = Quantized.dequantize(node, SECOND, node.attributes.flag("transB") ? 0 : 1);
    List<View> inputs = new ArrayList<>(List.of(a, b));
    if (node.hasInput(AFTER_TWO)) {
      inputs.add(bias(node, AFTER_TWO, node.attributes.real("alpha", 1)));
    }
    View real = Matrices.gemm(node.as("Gemm", inputs));
    node.setType(DataType.FLOAT_VALUE);
    return node.hasInput(AFTER_TWO + 1) ? result(node, real, AFTER_TWO + 1) : real;
  }

  static View binary(Node node, String operator) {
    List<View> inputs =
        List.of(Quantized.dequantize(node, 0, 1), Quantized.dequantize(node, SECOND, 1));
    return result(node, Elementwise.binary(node.as(operator, inputs)), AFTER_TWO);
  }

  static View unary(Node node, String operator, Function<Node, View> lowering) {
    View input = Quantized.dequantize(node, 0, 1);
    if (!node.attributes.flag("channels_last") || input.rank() < 3) {
      return result(node, lowering.apply(node.as(operator, List.of(input))), SECOND);
    }
    List<Integer> order = new ArrayList<>(Reductions.axesFrom(0, input));
    Collections.rotate(order.subList(1, order.size()), 1);
    View moved = Rearrangements.permute(node, input, order);
    moved.buffer().declare(input.buffer().declared());
    View real = lowering.apply(node.as(operator, List.of(moved)));
    Collections.rotate(order.subList(1, order.size()), -2);
    return result(node, Rearrangements.permute(node, real, order), SECOND);
  }

  /** The result's scale and zero point come first. */
  static View concat(Node node) {
    List<View> parts = new ArrayList<>();
    for (int input = 2; input < node.inputCount(); input += TRIPLE) {
      parts.add(Quantized.dequantize(node, input, 1));
    }
    View real = Rearrangements.concat(node.as("Concat", parts));
    return Quantized.quantize(node, real, 0, 1, node.value(2).type());
  }

  /** A bias counts in the product of the two inputs' scales. */
  private static View bias(Node node, int input, double factor) {
    View scales =
        Constants.map(
            List.of(flat(node.parameter(1)), flat(node.parameter(SECOND + 1))),
            v -> v[0] * v[1] * factor);
    return Constants.map(List.of(node.parameter(input), scales), v -> v[0] * v[1]);
  }

  private static View flat(View view) {
    return view.reshaped(List.of(view.buffer().elements()));
  }

  private static View result(Node node, View real, int scale) {
    return Quantized.quantize(node, real, scale, 1, node.value(0).type());
  }
}
