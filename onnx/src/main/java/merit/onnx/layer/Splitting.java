package merit.onnx.layer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.tensor.Shapes;
import org.jspecify.annotations.Nullable;

/** Carries an access through a reshape, by splitting indices where the new axes begin. */
final class Splitting {
  private final View view;
  private final List<Subscript> subscripts = new ArrayList<>();
  private final Map<LayerIndex, List<LayerIndex>> parts = new HashMap<>();
  private final Map<LayerIndex, Subscript> values = new HashMap<>();

  private Splitting(View view, long firstElement) {
    this.view = view;
    Shapes.coordinates(view.shape(), firstElement)
        .forEach(coordinate -> subscripts.add(Subscript.ZERO.plus(coordinate)));
  }

  /** The layer, with one access made to another view of its buffer; null if no split is exact. */
  static @Nullable Layer through(Layer layer, BufferAccess access, View view) {
    if (access.view().equals(view)) {
      return layer;
    } else if (access.leaves()) {
      return null;
    }
    Subscript flat = access.flat();
    Splitting splitting = new Splitting(view, flat.offset());
    boolean split = access.indices().stream().allMatch(i -> splitting.place(i, flat.stride(i)));
    // The element numbers agree by construction, so only a carry between axes can make it wrong.
    BufferAccess moved = view.at(splitting.subscripts);
    if (!split || moved.leaves() || layer.steps().stream().anyMatch(splitting::breaks)) {
      return null;
    }
    return layer
        .map(other -> other.equals(access) ? moved : other.substitute(splitting.values))
        .mapLevels(level -> level.stream().flatMap(i -> splitting.partsOf(i).stream()).toList());
  }

  private boolean place(LayerIndex index, long flatStride) {
    List<LayerIndex> pieces = new ArrayList<>();
    Subscript value = Subscript.ZERO;
    for (int unit = 1; unit < index.extent(); unit *= pieces.get(0).extent()) {
      long stride = flatStride * unit;
      int axis = 0;
      while (view.pitch(axis) > Math.abs(stride)) {
        axis++;
      }
      if (stride % view.pitch(axis) != 0) {
        return false;
      }
      long step = stride / view.pitch(axis);
      int left = index.extent() / unit;
      int room = (int) (view.length(axis) / Math.abs(step));
      int extent = room > 1 && left > room && left % room == 0 ? room : left;
      LayerIndex piece = extent == index.extent() ? index : new LayerIndex(index.name(), extent);
      pieces.add(0, piece);
      value = value.plus(piece, unit);
      subscripts.set(axis, subscripts.get(axis).plus(piece, step));
    }
    parts.put(index, pieces);
    values.put(index, value);
    return true;
  }

  private List<LayerIndex> partsOf(LayerIndex index) {
    return parts.getOrDefault(index, List.of(index));
  }

  /** A step that gives a place needs its one index whole. */
  private boolean breaks(LayerStep step) {
    return step instanceof LayerStep.Pool pool
        && pool.kind().givesPlace()
        && pool.loops().stream().anyMatch(index -> partsOf(index).size() > 1);
  }
}
