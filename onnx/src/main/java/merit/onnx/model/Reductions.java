package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;
import merit.ref.tensor.ElementType;

/** Sums, extremes and their places, over whole axes. */
final class Reductions {
  private static final LayerStep NEGATE = new LayerStep.Multiply(-1);

  private Reductions() {}

  static View global(Node node) {
    View input = node.input(0);
    require(input.rank() > Window.FIRST_SPATIAL_AXIS, "its input has no spatial axis");
    List<Integer> axes = axesFrom(Window.FIRST_SPATIAL_AXIS, input);
    return node.operator().equals("GlobalMaxPool")
        ? over(node, input, axes, LayerStep.Reduction.MAX, all -> List.of())
        : mean(node, input, axes, all -> List.of());
  }

  static View reduce(Node node) {
    View input = node.input(0);
    List<Integer> axes = Node.axes(node.wholeSettings("axes", 1), input.rank());
    if (axes.isEmpty() && !node.attributes.flag("noop_with_empty_axes")) {
      axes = axesFrom(0, input);
    }
    LayerStep.Reduction max = LayerStep.Reduction.MAX;
    View result =
        switch (node.operator()) {
          case "ReduceMean" -> mean(node, input, axes, all -> List.of());
          case "ReduceMax" -> over(node, input, axes, max, all -> List.of());
          case "ReduceMin" ->
              node.apply(over(node, input, axes, max, all -> List.of(NEGATE)), NEGATE);
          case "ReduceSum" -> sum(node, input, axes);
          case "ReduceL1" -> sum(node, input, axes, LayerStep.Unary.ABS);
          case "ReduceSumSquare" -> sum(node, input, axes, LayerStep.Unary.SQUARE);
          default ->
              node.apply(
                  sum(node, input, axes, LayerStep.Unary.SQUARE), LayerStep.Apply.power(0.5));
        };
    return shaped(node, result, axes);
  }

  /** ArgMax and ArgMin. */
  static View place(Node node) {
    View input = node.input(0);
    List<Integer> axis = List.of(Node.axis(node.attributes.whole("axis", 0), input.rank()));
    LayerStep.Reduction kind =
        node.attributes.flag("select_last_index")
            ? LayerStep.Reduction.LAST_LARGEST
            : LayerStep.Reduction.FIRST_LARGEST;
    List<LayerStep> before = node.operator().equals("ArgMin") ? List.of(NEGATE) : List.of();
    View result = over(node, input, axis, kind, all -> before);
    boolean fits = ElementType.INT16.holds(input.length(axis.get(0)) - 1);
    result.buffer().declare(Encoding.whole(fits ? ElementType.INT16 : ElementType.INT32));
    node.setType(DataType.INT64_VALUE);
    return shaped(node, result, axis);
  }

  static List<Integer> axesFrom(int first, View view) {
    return IntStream.range(first, view.rank()).boxed().toList();
  }

  static View mean(
      Node node,
      View input,
      List<Integer> axes,
      Function<List<LayerIndex>, List<LayerStep>> before) {
    View sum = over(node, input, axes, LayerStep.Reduction.SUM, before);
    double count = View.elements(axes.stream().map(input::length).toList());
    return node.apply(sum, new LayerStep.Multiply(1 / count));
  }

  private static View sum(Node node, View input, List<Integer> axes, LayerStep... before) {
    return over(node, input, axes, LayerStep.Reduction.SUM, all -> List.of(before));
  }

  /**
   * A reduction that keeps its axes, with length 1.
   *
   * @param before given the input's indices, the steps that each element takes first
   */
  static View over(
      Node node,
      View input,
      List<Integer> axes,
      LayerStep.Reduction kind,
      Function<List<LayerIndex>, List<LayerStep>> before) {
    List<LayerIndex> all = LayerIndex.over(input.shape());
    List<LayerIndex> loops = axes.stream().sorted().map(all::get).toList();
    List<LayerIndex> parallel =
        all.stream().map(i -> loops.contains(i) ? new LayerIndex(i.name(), 1) : i).toList();
    List<LayerStep> steps = new ArrayList<>(before.apply(all));
    steps.add(new LayerStep.Pool(kind, loops));
    return node.emit(parallel, input.along(all), steps.toArray(LayerStep[]::new));
  }

  private static View shaped(Node node, View result, List<Integer> axes) {
    boolean keeps = node.attributes.whole("keepdims", 1) != 0;
    return result.reshaped(
        IntStream.range(0, result.rank())
            .filter(axis -> keeps || !axes.contains(axis))
            .mapToObj(result::length)
            .toList());
  }
}
