package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;

/** Pad. The hardware pads with a constant or the edge; the other modes are copied in pieces. */
final class Pads {

  private Pads() {}

  static View pad(Node node) {
    View input = node.input(0);
    String mode = node.attributes.text("mode", "constant");
    List<Integer> pads = node.wholeSettings("pads", 1);
    List<Integer> axes =
        node.hasInput(3)
            ? Node.axes(node.wholeSettings("axes", 3), input.rank())
            : IntStream.range(0, input.rank()).boxed().toList();
    require(pads.size() == 2 * axes.size(), "it does not have two pads for each axis");
    require(input.buffer().elements() > 0, "it reads an empty tensor");

    List<Integer> shape = new ArrayList<>();
    List<List<Pieces.Run>> pieces = new ArrayList<>();
    for (LayerIndex index : LayerIndex.over(input.shape())) {
      int place = axes.indexOf(shape.size());
      int before = place < 0 ? 0 : pads.get(place);
      int after = place < 0 ? 0 : pads.get(axes.size() + place);
      // Negative pads crop first, and the modes work on what is left.
      int cropped = Math.max(0, -before);
      int kept = index.extent() - cropped - Math.max(0, -after);
      require(kept > 0 || mode.equals("constant"), "its negative pads leave nothing to " + mode);
      int length = before + index.extent() + after;
      IntUnaryOperator source =
          switch (mode) {
            case "wrap" -> at -> cropped + Math.floorMod(at - before - cropped, kept);
            case "reflect" -> at -> cropped + reflect(at - before - cropped, kept);
            default -> at -> at - before;
          };
      shape.add(length);
      pieces.add(Pieces.runs(index.name(), length, source, 1));
    }
    double value = mode.equals("constant") ? node.likeInput(node.setting("value", 2, 0)) : 0;
    require(value < Double.POSITIVE_INFINITY, "it pads with " + value);
    Encoding declared = input.buffer().declared();
    // The padding must fit the tensor that is read, so that may have to be a finer copy.
    View source =
        declared == null || declared.holds(value) || value <= BufferAccess.Border.MEANT_AS_LOWEST
            ? input
            : node.apply(input, new LayerStep.Multiply(1));
    BufferAccess.Border border = new BufferAccess.Border(mode.equals("edge"), value);
    return Pieces.copy(node, source, border, pieces, shape);
  }

  private static int reflect(int at, int length) {
    int period = Math.max(1, 2 * length - 2);
    int place = Math.floorMod(at, period);
    return Math.min(place, period - place);
  }
}
