package merit.onnx.layer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Lets a layer read straight through a copy that only cuts or pads, so that no data moves. */
final class Inlining {

  private Inlining() {}

  /** Copies that are no longer read stay in the list. */
  static List<Layer> inline(List<Layer> layers) {
    Map<View, Layer> copies = new HashMap<>();
    List<Layer> result = new ArrayList<>();
    for (Layer original : layers) {
      Layer layer =
          original.map(
              access -> {
                Layer copy = copies.get(access.view());
                return copy == null ? access : through(copy, access, original);
              });
      if (keepsOrder(layer)) {
        copies.put(layer.store().view(), layer);
      }
      result.add(layer);
    }
    return result;
  }

  private static boolean keepsOrder(Layer layer) {
    BufferAccess read = layer.read();
    BufferAccess store = layer.store();
    return layer.steps().isEmpty()
        && !read.view().isConstant()
        && store.isPlain()
        && read.view().rank() == store.view().rank()
        && Objects.equals(read.buffer().declared(), store.buffer().declared())
        && IntStream.range(0, read.view().rank())
            .allMatch(axis -> read.indices(axis).equals(store.indices(axis)));
  }

  private static BufferAccess through(Layer copy, BufferAccess access, Layer reader) {
    BufferAccess source = copy.read();
    BufferAccess.Border border = source.border();
    if (reader.startsWithMax()
        && access.equals(reader.read())
        && border.value() <= BufferAccess.Border.MEANT_AS_LOWEST) {
      border = BufferAccess.Border.LOWEST;
    } else if (source.leaves() && border.value() != 0) {
      return access;
    }
    if (access.leaves()) {
      boolean covered =
          IntStream.range(0, source.view().rank())
              .allMatch(axis -> !access.leaves(axis) || covers(source, axis));
      if (!covered || (source.leaves() && !border.equals(access.border()))) {
        return access;
      }
      border = access.border();
    }
    return source.substitute(copy.store().solve(access)).padded(border);
  }

  /** Whether all that lies outside the copy on this axis lies outside its source too. */
  private static boolean covers(BufferAccess source, int axis) {
    Subscript subscript = source.subscripts().get(axis);
    return List.copyOf(subscript.strides().values()).equals(List.of(1L))
        && subscript.lowest() <= 0
        && subscript.highest() >= source.view().length(axis) - 1;
  }
}
