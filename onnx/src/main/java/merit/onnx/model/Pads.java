package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;

/** Pad. The hardware pads with a constant or the edge; the other modes are copied in pieces. */
final class Pads {
  private record Piece(LayerIndex index, Subscript read, Subscript store) {}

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
    List<List<Piece>> pieces = new ArrayList<>();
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
      pieces.add(pieces(index.name(), length, source));
    }
    View output = View.variable(shape);
    BufferAccess.Border border =
        mode.equals("edge")
            ? BufferAccess.Border.EDGE
            : new BufferAccess.Border(false, node.setting("value", 2, 0));
    require(Double.isFinite(border.value()), "it pads with " + border.value());
    for (List<Piece> piece : Pieces.combinations(pieces)) {
      node.emit(
          piece.stream().map(Piece::index).toList(),
          input.at(piece.stream().map(Piece::read).toList()).padded(border),
          List.of(),
          output.at(piece.stream().map(Piece::store).toList()));
    }
    return output;
  }

  private static int reflect(int at, int length) {
    int period = Math.max(1, 2 * length - 2);
    int place = Math.floorMod(at, period);
    return Math.min(place, period - place);
  }

  /** Cuts an axis into runs along which the source moves by one constant step. */
  private static List<Piece> pieces(String name, int length, IntUnaryOperator source) {
    List<Piece> pieces = new ArrayList<>();
    int start = 0;
    while (start < length) {
      int first = source.applyAsInt(start);
      int step = source.applyAsInt(start + 1) - first;
      int extent = 1;
      while (start + extent < length
          && Math.abs(step) <= 1
          && source.applyAsInt(start + extent) == first + extent * step) {
        extent++;
      }
      LayerIndex index = new LayerIndex(name, extent);
      pieces.add(
          new Piece(
              index,
              Subscript.ZERO.plus(index, step).plus(first),
              Subscript.of(index).plus(start)));
      Pieces.requireFew(List.of(pieces.size()));
      start += extent;
    }
    return pieces;
  }
}
