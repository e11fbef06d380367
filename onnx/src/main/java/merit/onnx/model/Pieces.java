package merit.onnx.model;

import java.util.List;
import java.util.stream.Stream;
import merit.ref.tensor.Shapes;

/** For operators that cut each axis into pieces and need one layer for each combination. */
final class Pieces {
  private static final int MOST_LAYERS = 1024;

  private Pieces() {}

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
