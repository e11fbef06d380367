package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;

/** Gemm and MatMul. */
final class Matrices {
  private Matrices() {}

  static View gemm(Node node) {
    View a = node.input(0);
    View b = node.input(1);
    require(a.rank() == 2 && b.rank() == 2, "its first two inputs must be matrices");
    boolean flipA = node.attributes.flag("transA");
    boolean flipB = node.attributes.flag("transB");
    LayerIndex row = new LayerIndex("n", a.length(flipA ? 1 : 0));
    LayerIndex column = new LayerIndex("m", b.length(flipB ? 0 : 1));
    LayerIndex inner = inner(a, flipA ? 0 : 1, b, flipB ? 1 : 0);
    List<LayerIndex> parallel = List.of(row, column);

    List<LayerStep> steps = new ArrayList<>();
    steps.add(
        new LayerStep.Dot(
            b.along(flipB ? List.of(column, inner) : List.of(inner, column)), List.of(inner)));
    double alpha = node.attributes.real("alpha", 1);
    if (alpha != 1) {
      steps.add(new LayerStep.Multiply(alpha));
    }
    if (node.hasInput(2)) {
      View c = node.input(2);
      require(
          node.attributes.whole("broadcast", 1) != 0
              || c.shape().equals(LayerIndex.extents(parallel)),
          "its third input needs a broadcast, but broadcast is 0");
      steps.add(
          new LayerStep.Add(
              Elementwise.scaled(node, c, node.attributes.real("beta", 1)).along(parallel)));
    }
    BufferAccess read = a.along(flipA ? List.of(inner, row) : List.of(row, inner));
    return node.emit(parallel, read, steps.toArray(LayerStep[]::new));
  }

  static View matMul(Node node) {
    View a = node.input(0);
    View b = node.input(1);
    require(a.rank() > 0 && b.rank() > 0, "it cannot multiply a scalar");
    LayerIndex inner = inner(a, a.rank() - 1, b, Math.max(0, b.rank() - 2));
    // A vector has no row or column, and gives the result none.
    List<LayerIndex> row =
        a.rank() == 1 ? List.of() : List.of(new LayerIndex("n", a.length(a.rank() - 2)));
    List<LayerIndex> column =
        b.rank() == 1 ? List.of() : List.of(new LayerIndex("m", b.length(b.rank() - 1)));
    List<LayerIndex> stack = LayerIndex.over(Elementwise.broadcast(List.of(stack(a), stack(b))));
    return node.emit(
        join(stack, row, column),
        a.along(join(stack, row, List.of(inner))),
        new LayerStep.Dot(b.along(join(stack, List.of(inner), column)), List.of(inner)));
  }

  private static LayerIndex inner(View a, int axisOfA, View b, int axisOfB) {
    require(
        a.length(axisOfA) == b.length(axisOfB),
        "it cannot multiply " + a.shape() + " by " + b.shape());
    return new LayerIndex("c", a.length(axisOfA));
  }

  private static List<Integer> stack(View matrices) {
    return matrices.shape().subList(0, Math.max(0, matrices.rank() - 2));
  }

  private static List<LayerIndex> join(
      List<LayerIndex> first, List<LayerIndex> second, List<LayerIndex> third) {
    return Stream.of(first, second, third).flatMap(List::stream).toList();
  }
}
