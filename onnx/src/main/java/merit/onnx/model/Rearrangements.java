package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;

/** Operators that copy. Where they can, they read in order and store out of it, and so fuse. */
final class Rearrangements {
  private Rearrangements() {}

  static View concat(Node node) {
    List<Integer> shape = new ArrayList<>(node.input(0).shape());
    int axis = Node.axis(node.attributes.whole("axis"), shape.size());
    List<View> parts = IntStream.range(0, node.inputCount()).mapToObj(node::input).toList();
    int length = 0;
    for (View part : parts) {
      require(part.rank() == shape.size(), "its inputs differ in rank");
      shape.set(axis, part.length(axis));
      require(part.shape().equals(shape), "its inputs differ on an axis other than " + axis);
      length = Math.addExact(length, part.length(axis));
    }
    shape.set(axis, length);
    View output = View.variable(shape);
    int start = 0;
    for (View part : parts) {
      List<LayerIndex> all = LayerIndex.over(part.shape());
      List<Subscript> store = new ArrayList<>(Subscript.of(all));
      store.set(axis, store.get(axis).plus(start));
      node.emit(all, part.along(all), List.of(), output.at(store));
      start += part.length(axis);
    }
    return output;
  }

  static View transpose(Node node) {
    View input = node.input(0);
    int rank = input.rank();
    List<Integer> order =
        node.attributes.has("perm")
            ? Node.axes(node.attributes.wholes("perm", rank, 0), rank)
            : IntStream.range(0, rank).mapToObj(axis -> rank - 1 - axis).toList();
    return permute(node, input, order);
  }

  static View depthToSpace(Node node) {
    View input = node.input(0);
    int block = node.attributes.whole("blocksize");
    require(
        input.rank() == 4 && block > 0 && input.length(1) % ((long) block * block) == 0,
        "its input " + input.shape() + " does not suit a blocksize of " + block);
    int samples = input.length(0);
    int depth = input.length(1) / block / block;
    int height = input.length(2);
    int width = input.length(3);
    View moved =
        node.attributes.text("mode", "DCR").equals("DCR")
            ? permute(
                node,
                input.reshaped(List.of(samples, block, block, depth, height, width)),
                List.of(0, 3, 4, 1, 5, 2))
            : permute(
                node,
                input.reshaped(List.of(samples, depth, block, block, height, width)),
                List.of(0, 1, 4, 2, 5, 3));
    return moved.reshaped(List.of(samples, depth, height * block, width * block));
  }

  private static View permute(Node node, View input, List<Integer> order) {
    List<Integer> shape = order.stream().map(input::length).toList();
    List<Integer> moving = order.stream().filter(axis -> input.length(axis) != 1).toList();
    if (moving.equals(moving.stream().sorted().toList())) {
      return input.reshaped(shape);
    }
    List<LayerIndex> all = LayerIndex.over(input.shape());
    View output = View.variable(shape);
    node.emit(
        all, input.along(all), List.of(), output.along(order.stream().map(all::get).toList()));
    return output;
  }

  static View expand(Node node) {
    View input = node.input(0);
    List<Integer> wanted = Node.wholes(node.parameter(1).buffer().values());
    List<LayerIndex> all = LayerIndex.over(Pointwise.broadcast(List.of(input.shape(), wanted)));
    return node.emit(all, input.along(all));
  }

  static View slice(Node node) {
    View input = node.input(0);
    double[] starts = node.settings("starts", 1);
    double[] ends = node.settings("ends", 2);
    List<Integer> axes = Node.axes(node.wholeSettings("axes", 3), input.rank());
    List<Integer> steps = node.wholeSettings("steps", 4);
    require(
        ends.length == starts.length
            && (axes.isEmpty() || axes.size() == starts.length)
            && (steps.isEmpty() || steps.size() == starts.length)
            && !steps.contains(0),
        "its starts, ends, axes and steps do not agree");
    List<LayerIndex> all = new ArrayList<>(LayerIndex.over(input.shape()));
    List<Subscript> read = new ArrayList<>(Subscript.of(all));
    for (int number = 0; number < starts.length; number++) {
      int axis = axes.isEmpty() ? Node.axis(number, input.rank()) : axes.get(number);
      int step = steps.isEmpty() ? 1 : steps.get(number);
      int length = input.length(axis);
      int highest = step > 0 ? length : length - 1;
      int start = position(starts[number], length, 0, highest);
      int end = position(ends[number], length, step > 0 ? 0 : -1, highest);
      all.set(
          axis,
          new LayerIndex(all.get(axis).name(), Math.max(0, -Math.floorDiv(start - end, step))));
      read.set(axis, Subscript.ZERO.plus(all.get(axis), step).plus(start));
    }
    return node.emit(all, input.at(read));
  }

  /** A position that counts from the end if it is negative, clamped. */
  static int position(double given, int length, int lowest, int highest) {
    return (int) Math.min(highest, Math.max(lowest, given < 0 ? given + length : given));
  }
}
