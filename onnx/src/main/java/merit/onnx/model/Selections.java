package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Reals;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;

/** Operators that take a part of a tensor. */
final class Selections {
  /** A Gather of more runs than this is cheaper as one product with a matrix of zeros and ones. */
  private static final int MOST_RUNS = 8;

  private Selections() {}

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

  static View split(Node node) {
    View input = node.input(0);
    int axis = Node.axis(node.attributes.whole("axis", 0), input.rank());
    int length = input.length(axis);
    int count = node.outputCount();
    List<Integer> lengths = new ArrayList<>(node.wholeSettings("split", 1));
    if (lengths.isEmpty()) {
      int each = (length + count - 1) / count;
      IntStream.range(0, count).forEach(n -> lengths.add(Math.min(each, length - n * each)));
    }
    require(
        lengths.size() == count
            && node.attributes.whole("num_outputs", count) == count
            && lengths.stream().allMatch(part -> part >= 0)
            && lengths.stream().mapToLong(part -> part).sum() == length,
        "it cannot cut %d into %d parts of %s".formatted(length, count, lengths));
    int start = 0;
    for (int part : lengths) {
      List<LayerIndex> all = new ArrayList<>(LayerIndex.over(input.shape()));
      all.set(axis, new LayerIndex(all.get(axis).name(), part));
      List<Subscript> read = new ArrayList<>(Subscript.of(all));
      read.set(axis, read.get(axis).plus(start));
      node.laterResults().add(node.emit(all, input.at(read)));
      start += part;
    }
    return node.laterResults().remove(0);
  }

  static View gather(Node node) {
    View data = node.input(0);
    View indices = node.parameter(1);
    int axis = Node.axis(node.attributes.whole("axis", 0), data.rank());
    int length = data.length(axis);
    List<Integer> picks = Node.wholes(indices).stream().map(p -> p < 0 ? p + length : p).toList();
    require(
        picks.stream().allMatch(pick -> pick >= 0 && pick < length),
        "one of its indices is out of range");
    List<Integer> shape = new ArrayList<>(data.shape());
    shape.remove(axis);
    shape.addAll(axis, indices.shape());
    return (data.isConstant() ? known(data, axis, picks) : pick(node, data, axis, picks))
        .reshaped(shape);
  }

  private static View known(View data, int axis, List<Integer> picks) {
    int pitch = data.pitch(axis);
    int outer = View.elements(data.shape().subList(0, axis));
    Reals from = data.buffer().values();
    Reals values = Reals.zeros(View.elements(List.of(outer, picks.size(), pitch)), from.isSingle());
    for (int at = 0; at < values.size(); at++) {
      int row =
          at / pitch / picks.size() * data.length(axis) + picks.get(at / pitch % picks.size());
      values.set(at, from.at(row * pitch + at % pitch));
    }
    return View.constant(List.of(values.size()), values);
  }

  private static View pick(Node node, View data, int axis, List<Integer> picks) {
    List<List<Pieces.Run>> runs = new ArrayList<>();
    List<Integer> shape = new ArrayList<>(data.shape());
    shape.set(axis, picks.size());
    for (LayerIndex index : LayerIndex.over(shape)) {
      IntUnaryOperator source = runs.size() == axis ? picks::get : at -> at;
      runs.add(Pieces.runs(index.name(), index.extent(), source, Integer.MAX_VALUE));
    }
    if (runs.get(axis).size() <= MOST_RUNS) {
      return Pieces.copy(node, data, BufferAccess.Border.ZERO, runs, shape);
    }
    List<Map<Integer, Double>> rows = picks.stream().map(pick -> Map.of(pick, 1.0)).toList();
    return Resampling.of(node, data, Map.of(axis, rows));
  }
}
