package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Curve;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;

/**
 * Normalizations and Softmax. Those that depend on the data take a kernel for each pass over it.
 */
final class Norms {
  private static final int SOFTMAX_OF_ONE_AXIS = 13;
  private static final LayerStep EXP = new LayerStep.Apply(Curve.EXP);

  private Norms() {}

  static View batch(Node node) {
    Reshapes.requireInference(node);
    View input = node.input(0);
    List<Integer> channels = List.of(input.rank() > 1 ? input.length(1) : 1);
    double[][] settings = new double[4][];
    for (int number = 0; number < settings.length; number++) {
      View setting = node.parameter(number + 1);
      require(
          setting.shape().equals(channels), "its statistics are not one value for each channel");
      settings[number] = Node.numbers(setting);
    }
    double epsilon = epsilon(node);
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

  static View instance(Node node) {
    View input = node.input(0);
    require(input.rank() > Window.FIRST_SPATIAL_AXIS, "its input has no spatial axis");
    View normal = standardize(node, input, Window.FIRST_SPATIAL_AXIS);
    View scaled =
        Elementwise.multiply(node, normal, Elementwise.startingAt(1, node.input(1), input.rank()));
    return Elementwise.add(node, scaled, Elementwise.startingAt(1, node.input(2), input.rank()));
  }

  static View layer(Node node) {
    View input = node.input(0);
    int first = Node.axis(node.attributes.whole("axis", -1), input.rank());
    View scaled = Elementwise.multiply(node, standardize(node, input, first), node.input(1));
    return node.hasInput(2) ? Elementwise.add(node, scaled, node.input(2)) : scaled;
  }

  /** The mean and the inverse of the deviation become the node's later results. */
  private static View standardize(Node node, View input, int firstAxis) {
    List<Integer> axes = Reductions.axesFrom(firstAxis, input);
    View mean = Reductions.mean(node, input, axes, all -> List.of());
    View variance =
        Reductions.mean(
            node, input, axes, all -> List.of(minus(mean, all), LayerStep.Unary.SQUARE));
    View inverse =
        node.apply(
            node.apply(variance, new LayerStep.Add(BufferAccess.scalar(epsilon(node)))),
            LayerStep.Apply.power(-0.5));
    node.laterResults().addAll(List.of(mean, inverse));
    return Elementwise.multiply(node, Elementwise.subtract(node, input, mean), inverse);
  }

  /** LRN. */
  static View local(Node node) {
    View input = node.input(0);
    int size = node.attributes.whole("size");
    require(input.rank() >= 2 && size > 0, "it needs channels, and a size of at least 1");
    List<LayerIndex> all = LayerIndex.over(input.shape());
    LayerIndex tap = new LayerIndex("k", size);
    List<Subscript> window = new ArrayList<>(Subscript.of(all));
    window.set(1, window.get(1).plus(tap, 1).plus(-((size - 1) / 2)));
    View energy =
        node.emit(
            all,
            input.at(window),
            LayerStep.Unary.SQUARE,
            new LayerStep.Pool(LayerStep.Reduction.SUM, List.of(tap)),
            new LayerStep.Multiply(node.attributes.real("alpha", 1e-4f) / size),
            new LayerStep.Add(BufferAccess.scalar(node.attributes.real("bias", 1))));
    View gain = node.apply(energy, LayerStep.Apply.power(-node.attributes.real("beta", 0.75)));
    return Elementwise.multiply(node, gain, input);
  }

  /** Softmax and LogSoftmax. A last Softmax is left to the host, which gives float precision. */
  static View softmax(Node node) {
    View input = node.input(0);
    require(input.buffer().elements() > 0, "it reads an empty tensor");
    boolean oneAxis = node.opset() >= SOFTMAX_OF_ONE_AXIS;
    boolean logarithm = node.operator().equals("LogSoftmax");
    int axis = Node.axis(node.attributes.whole("axis", oneAxis ? -1 : 1), input.rank());
    if (!logarithm && !input.isConstant() && node.isLast()) {
      int pitch = input.pitch(axis);
      String name = node.origin().name();
      node.setSoftmax(
          oneAxis
              ? new Softmax(name, input.length(axis), pitch)
              : new Softmax(name, input.length(axis) * pitch, 1));
      return input;
    }
    List<Integer> axes = oneAxis ? List.of(axis) : Reductions.axesFrom(axis, input);
    View largest = Reductions.over(node, input, axes, LayerStep.Reduction.MAX, all -> List.of());
    View sum =
        Reductions.over(
            node, input, axes, LayerStep.Reduction.SUM, all -> List.of(minus(largest, all), EXP));
    View shifted = Elementwise.subtract(node, input, largest);
    if (logarithm) {
      return Elementwise.subtract(node, shifted, node.apply(sum, new LayerStep.Apply(Curve.LOG)));
    }
    View inverse = node.apply(sum, LayerStep.Apply.power(-1));
    return Elementwise.multiply(node, node.apply(shifted, EXP), inverse);
  }

  private static LayerStep minus(View statistic, List<LayerIndex> indices) {
    return new LayerStep.Add(statistic.along(indices), true);
  }

  private static double epsilon(Node node) {
    return node.attributes.real("epsilon", 1e-5f);
  }
}
