package merit.onnx.model;

import java.util.List;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Curve;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;

/** Activations that have settings. */
final class Activations {
  /** From this opset on, shapes line up at their last axes, as in NumPy. */
  private static final int NUMPY_BROADCAST = 7;

  private Activations() {}

  static View clip(Node node) {
    double low = node.setting("min", 1, Double.NEGATIVE_INFINITY);
    double high = node.setting("max", 2, Double.POSITIVE_INFINITY);
    return node.apply(node.input(0), new LayerStep.Clamp(low, high));
  }

  static View leakyRelu(Node node) {
    BufferAccess slope = BufferAccess.scalar(node.attributes.real("alpha", 0.01f));
    return node.apply(node.input(0), new LayerStep.Leak(slope));
  }

  static View prelu(Node node) {
    View input = node.input(0);
    View slope = node.input(1);
    if (node.opset() < NUMPY_BROADCAST && slope.rank() == 1 && input.rank() > 1) {
      slope = Elementwise.startingAt(1, slope, input.rank());
    }
    List<LayerIndex> all = LayerIndex.over(input.shape());
    return node.emit(all, input.along(all), new LayerStep.Leak(slope.along(all)));
  }

  static View hardSigmoid(Node node) {
    return node.apply(
        node.input(0),
        new LayerStep.Multiply(node.attributes.real("alpha", 0.2f)),
        new LayerStep.Add(BufferAccess.scalar(node.attributes.real("beta", 0.5))),
        new LayerStep.Clamp(0, 1));
  }

  static View elu(Node node) {
    return node.apply(
        node.input(0), new LayerStep.Apply(Curve.ELU, node.attributes.real("alpha", 1)));
  }

  static View selu(Node node) {
    return node.apply(
        node.input(0),
        new LayerStep.Apply(Curve.ELU, node.attributes.real("alpha", 1.6732632f)),
        new LayerStep.Multiply(node.attributes.real("gamma", 1.050701f)));
  }

  static View gelu(Node node) {
    boolean byTanh = node.attributes.text("approximate", "none").equals("tanh");
    return node.apply(node.input(0), new LayerStep.Apply(byTanh ? Curve.GELU_BY_TANH : Curve.GELU));
  }
}
