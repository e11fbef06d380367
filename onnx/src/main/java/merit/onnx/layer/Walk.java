package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;

/** An access to real values with its padding made explicit, so that a point is one array index. */
public final class Walk {
  private final Reals values;
  private final Subscript element;

  public Walk(BufferAccess access, Reals source) {
    if (!access.leaves()) {
      values = source;
      element = access.flat();
      return;
    }
    List<Integer> footprint = new ArrayList<>();
    List<Subscript> inside = new ArrayList<>();
    for (Subscript subscript : access.subscripts()) {
      footprint.add(Math.toIntExact(subscript.highest() - subscript.lowest() + 1));
      inside.add(subscript.plus(-subscript.lowest()));
    }
    element = View.variable(footprint).at(inside).flat();
    values = pad(access, footprint, source);
  }

  /** The element that each point touches, for an access that stays inside its view. */
  public static int[] elements(BufferAccess access, List<LayerIndex> points) {
    Subscript flat = access.flat();
    return enumerate(flat, flat.offset(), points);
  }

  /** Fills {@code to} with the values that lie some of the distances behind a place. */
  public void gather(int place, int[] distances, int first, float[] to, int count) {
    values.gather(place, distances, first, to, count);
  }

  /** The place of each point, the last index fastest. */
  public int[] places(List<LayerIndex> points) {
    return enumerate(element, element.offset(), points);
  }

  /** How far each point of some inner loops lies from their first. */
  public int[] distances(List<LayerIndex> loops) {
    return enumerate(element, 0, loops);
  }

  public double[] gather(List<LayerIndex> points) {
    int[] elements = places(points);
    double[] gathered = new double[elements.length];
    for (int point = 0; point < elements.length; point++) {
      gathered[point] = values.at(elements[point]);
    }
    return gathered;
  }

  private static int[] enumerate(Subscript element, long first, List<LayerIndex> indices) {
    int[] elements = new int[View.elements(LayerIndex.extents(indices))];
    elements[0] = (int) first;
    int filled = 1;
    for (int place = indices.size() - 1; place >= 0; place--) {
      int stride = (int) element.stride(indices.get(place));
      int end = filled * indices.get(place).extent();
      for (int point = filled; point < end; point++) {
        elements[point] = elements[point - filled] + stride;
      }
      filled = end;
    }
    return elements;
  }

  private static Reals pad(BufferAccess access, List<Integer> footprint, Reals source) {
    int outside = -1;
    int[] elements = {0};
    for (int axis = 0; axis < footprint.size(); axis++) {
      int length = access.view().length(axis);
      int width = footprint.get(axis);
      long lowest = access.subscripts().get(axis).lowest();
      int[] longer = new int[elements.length * width];
      for (int step = 0; step < width; step++) {
        int nearest = (int) Math.max(0, Math.min(length - 1, lowest + step));
        boolean pads = lowest + step != nearest && !access.border().edge();
        for (int row = 0; row < elements.length; row++) {
          longer[row * width + step] =
              pads || elements[row] == outside ? outside : elements[row] * length + nearest;
        }
      }
      elements = longer;
    }
    Reals padded = Reals.zeros(elements.length, source.isSingle());
    for (int place = 0; place < elements.length; place++) {
      padded.set(
          place, elements[place] == outside ? access.border().value() : source.at(elements[place]));
    }
    return padded;
  }
}
