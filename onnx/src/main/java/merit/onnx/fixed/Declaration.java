package merit.onnx.fixed;

import java.util.ArrayList;
import java.util.List;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;
import merit.ref.BadInputException;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/**
 * One tensor of a kernel.
 *
 * @param note what follows the shape and the type: its padding, and a comment
 */
record Declaration(String name, BufferAccess access, FixedTensor tensor, String note) {
  static Declaration variable(String name, BufferAccess access, Encoding encoding) {
    String padding = "";
    if (access.leaves()) {
      if (!access.border().edge() && !encoding.zero(access).isUniform()) {
        throw new BadInputException("a tensor with a zero point for each channel cannot be padded");
      }
      padding =
          " pad " + (access.border().edge() ? "edge" : encoding.encode(access.border().value(), 0));
    }
    FixedTensor tensor = new FixedTensor.Variable(access.buffer(), encoding.type());
    return new Declaration(name, access, tensor, padding + "  # " + encoding);
  }

  /** Known values whose axes are each walked by some indices, the last fastest. */
  static Declaration known(String name, Tensor values, List<List<LayerIndex>> axes) {
    List<Subscript> subscripts = new ArrayList<>();
    for (List<LayerIndex> axis : axes) {
      subscripts.add(View.variable(LayerIndex.extents(axis)).along(axis).flat());
    }
    View view = View.variable(axes.stream().map(LayerIndex::points).toList());
    return new Declaration(name, view.at(subscripts), new FixedTensor.Known(values), "");
  }

  String text(String keyword, View view) {
    ElementType type =
        tensor instanceof FixedTensor.Known known
            ? known.values().type()
            : ((FixedTensor.Variable) tensor).type();
    return "%s %s%s%s%s\n"
        .formatted(
            keyword,
            name,
            view.rank() == 0 ? "[1]" : view.shape(),
            type == ElementType.INT16 ? "" : " " + type,
            note);
  }
}
