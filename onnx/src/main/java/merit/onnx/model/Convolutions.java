package merit.onnx.model;

import static merit.onnx.model.Node.require;
import static merit.onnx.model.Window.FIRST_SPATIAL_AXIS;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;

/** Conv and ConvTranspose. */
final class Convolutions {
  /** One spatial axis of one layer: its indices, and what they touch in the three tensors. */
  private record Axis(
      LayerIndex position, LayerIndex tap, Subscript input, Subscript weight, Subscript output) {}

  private final Node node;
  private final View input;
  private final View weights;
  private final boolean transposed;
  private final List<Integer> kernel;
  private final LayerIndex group;
  private final LayerIndex filter;
  private final LayerIndex channel;

  private Convolutions(Node node, boolean transposed) {
    this.node = node;
    this.transposed = transposed;
    input = node.input(0);
    weights = node.input(1);
    int axes = Window.spatialAxes(input);
    int groups = node.attributes.whole("group", 1);
    require(
        weights.rank() == input.rank()
            && weights.buffer().elements() > 0
            && groups > 0
            && weights.length(0) % groups == 0
            && input.length(1)
                == (transposed ? weights.length(0) : weights.length(1) * (long) groups),
        "its weights %s do not suit its input %s in %d groups"
            .formatted(weights.shape(), input.shape(), groups));
    kernel = weights.shape().subList(FIRST_SPATIAL_AXIS, weights.rank());
    require(
        !node.attributes.has("kernel_shape")
            || node.attributes.wholes("kernel_shape", axes, 1).equals(kernel),
        "its kernel_shape is not that of its weights " + weights.shape());
    group = new LayerIndex("g", groups);
    filter = new LayerIndex("m", transposed ? weights.length(1) : weights.length(0) / groups);
    channel = new LayerIndex("c", input.length(1) / groups);
  }

  static View conv(Node node) {
    Convolutions conv = new Convolutions(node, false);
    List<Axis> axes = new ArrayList<>();
    for (Window w : Window.over(node, conv.input, conv.kernel)) {
      axes.add(
          new Axis(
              w.position(),
              w.tap(),
              w.source(),
              Subscript.of(w.tap()),
              Subscript.of(w.position())));
    }
    View output = conv.output(axes.stream().map(axis -> axis.position.extent()).toList());
    conv.emit(axes, output);
    return output;
  }

  /**
   * Outputs whose coordinates are equal modulo the stride use the same taps. Each such phase is a
   * plain convolution of its own, so no product with an inserted zero is computed.
   */
  static View transposed(Node node) {
    Convolutions conv = new Convolutions(node, true);
    int count = conv.kernel.size();
    List<Integer> strides = node.attributes.wholes("strides", count, 1);
    List<Integer> dilations = node.attributes.wholes("dilations", count, 1);
    List<Integer> pads = node.attributes.wholes("pads", 2 * count, 0);
    List<Integer> extra = node.attributes.wholes("output_padding", count, 0);
    String mode = Window.autoPad(node);
    Pieces.requireFew(strides);
    List<Integer> lengths = new ArrayList<>();
    List<List<Axis>> phases = new ArrayList<>();
    for (int axis = 0; axis < count; axis++) {
      int stride = strides.get(axis);
      long inputs = conv.input.length(FIRST_SPATIAL_AXIS + axis);
      long span = (conv.kernel.get(axis) - 1L) * dilations.get(axis) + 1;
      long full = stride * (inputs - 1) + span + extra.get(axis);
      long before = pads.get(axis);
      long length = full - before - pads.get(count + axis);
      if (node.attributes.has("output_shape") || mode.startsWith("SAME")) {
        length =
            node.attributes.has("output_shape")
                ? node.attributes.wholes("output_shape", count, 1).get(axis)
                : inputs * stride;
        long total = Math.max(0, full - length);
        before = mode.equals("SAME_UPPER") ? total / 2 : total - total / 2;
      }
      require(length > 0, "its pads leave no output");
      lengths.add(Math.toIntExact(length));
      phases.add(conv.phases(axis, stride, dilations.get(axis), before, lengths.get(axis)));
    }
    View output = conv.output(lengths);
    Pieces.combinations(phases).forEach(axes -> conv.emit(axes, output));
    return output;
  }

  /** Input i and tap k add to output i·stride + k·dilation − before. */
  private List<Axis> phases(int axis, int stride, int dilation, long before, int length) {
    String name = Window.axisName(axis, kernel.size());
    List<Axis> phases = new ArrayList<>();
    for (int phase = 0; phase < Math.min(stride, length); phase++) {
      long reach = phase + before;
      int[] taps =
          IntStream.range(0, kernel.get(axis))
              .filter(k -> (reach - (long) k * dilation) % stride == 0)
              .toArray();
      long first = taps.length > 0 ? taps[0] : 0;
      long gap = taps.length > 1 ? taps[1] - taps[0] : 0;
      LayerIndex position = new LayerIndex(name, (length - phase + stride - 1) / stride);
      LayerIndex tap = new LayerIndex("k" + name, taps.length);
      phases.add(
          new Axis(
              position,
              tap,
              Subscript.of(position)
                  .plus(tap, -gap * dilation / stride)
                  .plus((reach - first * dilation) / stride),
              Subscript.ZERO.plus(tap, gap).plus(first),
              Subscript.ZERO.plus(position, stride).plus(phase)));
    }
    return phases;
  }

  private int filters() {
    return Math.multiplyExact(group.extent(), filter.extent());
  }

  private View output(List<Integer> lengths) {
    List<Integer> shape = new ArrayList<>(List.of(input.length(0), filters()));
    shape.addAll(lengths);
    return View.variable(shape);
  }

  private Subscript inGroup(LayerIndex index) {
    return Subscript.ZERO.plus(group, index.extent()).plus(index, 1);
  }

  private void emit(List<Axis> axes, View output) {
    LayerIndex sample = new LayerIndex("n", input.length(0));
    List<LayerIndex> parallel = new ArrayList<>(List.of(sample, group, filter));
    List<LayerIndex> loops = new ArrayList<>(List.of(channel));
    List<Subscript> read = new ArrayList<>(List.of(Subscript.of(sample), inGroup(channel)));
    List<Subscript> store = new ArrayList<>(List.of(Subscript.of(sample), inGroup(filter)));
    List<Subscript> weight =
        new ArrayList<>(
            transposed
                ? List.of(inGroup(channel), Subscript.of(filter))
                : List.of(inGroup(filter), Subscript.of(channel)));
    for (Axis axis : axes) {
      parallel.add(axis.position);
      loops.add(axis.tap);
      read.add(axis.input);
      weight.add(axis.weight);
      store.add(axis.output);
    }
    List<LayerStep> steps = new ArrayList<>();
    boolean hasTaps = loops.stream().allMatch(loop -> loop.extent() > 0);
    if (hasTaps) {
      steps.add(new LayerStep.Dot(weights.at(weight), loops));
    }
    if (node.hasInput(2)) {
      View bias = node.input(2);
      require(bias.shape().equals(List.of(filters())), "its bias is not one value for each filter");
      steps.add(new LayerStep.Add(bias.at(List.of(inGroup(filter)))));
    }
    node.emit(parallel, hasTaps ? input.at(read) : BufferAccess.scalar(0), steps, output.at(store));
  }
}
