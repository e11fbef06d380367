package merit.onnx.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;
import merit.ref.tensor.Shapes;

/** For operators that cut each axis into pieces and need one layer for each combination. */
final class Pieces {
  private static final int MOST_LAYERS = 1024;

  /** A stretch of an output axis along which the source moves by one constant step. */
  record Run(LayerIndex index, Subscript read, Subscript store) {}

  private Pieces() {}

  /** Cuts an axis into runs, whose steps are no longer than {@code longestStep}. */
  static List<Run> runs(String name, int length, IntUnaryOperator source, int longestStep) {
    List<Run> runs = new ArrayList<>();
    int start = 0;
    while (start < length && runs.size() <= MOST_LAYERS) {
      int first = source.applyAsInt(start);
      int step = start + 1 < length ? source.applyAsInt(start + 1) - first : 0;
      int extent = 1;
      while (start + extent < length
          && Math.abs(step) <= longestStep
          && source.applyAsInt(start + extent) == first + extent * step) {
        extent++;
      }
      LayerIndex index = new LayerIndex(name, extent);
      runs.add(
          new Run(
              index,
              Subscript.ZERO.plus(index, step).plus(first),
              Subscript.of(index).plus(start)));
      start += extent;
    }
    return runs;
  }

  /** A new tensor, filled by one layer for each combination of the axes' runs. */
  static View copy(
      Node node,
      View input,
      BufferAccess.Border border,
      List<List<Run>> axes,
      List<Integer> shape) {
    View output = View.variable(shape);
    for (List<Run> piece : combinations(axes)) {
      node.emit(
          piece.stream().map(Run::index).toList(),
          input.at(piece.stream().map(Run::read).toList()).padded(border),
          List.of(),
          output.at(piece.stream().map(Run::store).toList()));
    }
    return output;
  }

  static void requireFew(List<Integer> piecesPerAxis) {
    Node.require(
        Shapes.elements(piecesPerAxis) <= MOST_LAYERS,
        "it would take more than " + MOST_LAYERS + " kernels");
  }

  static <T> List<List<T>> combinations(List<List<T>> axes) {
    requireFew(axes.stream().map(List::size).toList());
    List<List<T>> combinations = List.of(List.of());
    for (List<T> pieces : axes) {
      combinations =
          combinations.stream()
              .flatMap(
                  head ->
                      pieces.stream().map(p -> Stream.concat(head.stream(), Stream.of(p)).toList()))
              .toList();
    }
    return combinations;
  }
}
