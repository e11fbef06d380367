package merit.onnx.layer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Carries a layer's store through a reshape, by splitting indices where the new axes begin. */
final class Splitting {
  private Splitting() {}

  /** The layer, storing to another view of the same buffer; null if no split is exact. */
  static @Nullable Layer storeAs(Layer layer, View view) {
    if (layer.store().view().equals(view)) {
      return layer;
    }
    Subscript flat = layer.store().flat();
    if (!fillsBuffer(layer, flat)) {
      return null;
    }
    List<LayerIndex> parallel = new ArrayList<>();
    Map<LayerIndex, Subscript> values = new HashMap<>();
    List<Subscript> subscripts = new ArrayList<>(Collections.nCopies(view.rank(), Subscript.ZERO));
    for (LayerIndex index : layer.parallel()) {
      long stride = flat.stride(index);
      long top = stride * index.extent();
      Subscript value = Subscript.ZERO;
      for (int axis = 0; axis < view.rank() && top > stride; axis++) {
        long bottom = Math.max(stride, view.pitch(axis));
        if (bottom >= top) {
          continue;
        } else if (top % bottom != 0 || bottom % stride != 0) {
          return null;
        }
        LayerIndex part = new LayerIndex(index.name(), (int) (top / bottom));
        parallel.add(part);
        value = value.plus(part, bottom / stride);
        subscripts.set(axis, subscripts.get(axis).plus(part, bottom / view.pitch(axis)));
        top = bottom;
      }
      values.put(index, value);
    }
    Layer split = layer.map(parallel, access -> access.substitute(values));
    return new Layer(layer.origins(), parallel, split.read(), split.steps(), view.at(subscripts));
  }

  /** Whether the indices count through the buffer like the digits of a number. */
  private static boolean fillsBuffer(Layer layer, Subscript flat) {
    long expected = 1;
    for (LayerIndex index :
        layer.parallel().stream().sorted(Comparator.comparingLong(flat::stride)).toList()) {
      if (flat.stride(index) != expected) {
        return false;
      }
      expected *= index.extent();
    }
    return expected == layer.store().buffer().elements();
  }
}
