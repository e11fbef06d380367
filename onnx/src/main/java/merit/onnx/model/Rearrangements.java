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

  static View spaceToDepth(Node node) {
    View input = node.input(0);
    int block = node.attributes.whole("blocksize");
    require(
        input.rank() == 4
            && block > 0
            && input.length(2) % block == 0
            && input.length(3) % block == 0,
        "its input " + input.shape() + " does not suit a blocksize of " + block);
    int samples = input.length(0);
    int depth = input.length(1);
    int height = input.length(2) / block;
    int width = input.length(3) / block;
    View split = input.reshaped(List.of(samples, depth, height, block, width, block));
    return permute(node, split, List.of(0, 3, 5, 1, 2, 4))
        .reshaped(List.of(samples, depth * block * block, height, width));
  }

  /** One axis at a time, since each takes an index more. */
  static View tile(Node node) {
    View result = node.input(0);
    List<Integer> repeats = Node.wholes(node.parameter(1));
    require(repeats.size() == result.rank(), "it does not have one count for each axis");
    for (int axis = repeats.size() - 1; axis >= 0; axis--) {
      if (repeats.get(axis) != 1) {
        List<LayerIndex> all = LayerIndex.over(result.shape());
        List<LayerIndex> parallel = new ArrayList<>(all);
        parallel.add(axis, new LayerIndex("r", repeats.get(axis)));
        List<Integer> shape = new ArrayList<>(result.shape());
        shape.set(axis, Math.multiplyExact(shape.get(axis), repeats.get(axis)));
        result = node.emit(parallel, result.along(all)).reshaped(shape);
      }
    }
    return result;
  }

  static View permute(Node node, View input, List<Integer> order) {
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
    List<Integer> wanted = Node.wholes(node.parameter(1));
    List<LayerIndex> all = LayerIndex.over(Elementwise.broadcast(List.of(input.shape(), wanted)));
    return node.emit(all, input.along(all));
  }
}
