package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import merit.ref.kernel.Limits;

/**
 * Merges two indices that always walk neighbouring axes together, such as the rows and columns of a
 * 1×1 convolution. One long index wastes fewer lanes than two short ones.
 */
final class Coalescing {
  private Coalescing() {}

  static Layer coalesce(Layer original) {
    Layer layer = original.map(original.parallel(), BufferAccess::squeezed);
    for (int place = layer.parallel().size() - 2; place >= 0; place--) {
      LayerIndex outer = layer.parallel().get(place);
      LayerIndex inner = layer.parallel().get(place + 1);
      long extent = (long) outer.extent() * inner.extent();
      if (extent <= Limits.EXTENT
          && Stream.concat(layer.reads().stream(), Stream.of(layer.store()))
              .allMatch(access -> allows(access, outer, inner))) {
        LayerIndex merged = new LayerIndex("p", (int) extent);
        List<LayerIndex> parallel = new ArrayList<>(layer.parallel());
        replacePair(parallel, place, merged);
        layer = layer.map(parallel, access -> merge(access, outer, merged));
      }
    }
    return layer;
  }

  private static boolean allows(BufferAccess access, LayerIndex outer, LayerIndex inner) {
    int axis = axisWalkedBy(access, outer);
    return axis < 0
        ? !access.indices().contains(outer) && !access.indices().contains(inner)
        : axisWalkedBy(access, inner) == axis + 1;
  }

  private static int axisWalkedBy(BufferAccess access, LayerIndex index) {
    int axis = access.subscripts().indexOf(Subscript.of(index));
    return axis >= 0 && access.view().length(axis) == index.extent() ? axis : -1;
  }

  private static BufferAccess merge(BufferAccess access, LayerIndex outer, LayerIndex merged) {
    int axis = axisWalkedBy(access, outer);
    if (axis < 0) {
      return access;
    }
    List<Integer> shape = new ArrayList<>(access.view().shape());
    List<Subscript> subscripts = new ArrayList<>(access.subscripts());
    replacePair(shape, axis, merged.extent());
    replacePair(subscripts, axis, Subscript.of(merged));
    return new BufferAccess(access.view().reshaped(shape), subscripts, access.border());
  }

  private static <T> void replacePair(List<T> list, int first, T replacement) {
    list.set(first, replacement);
    list.remove(first + 1);
  }
}
