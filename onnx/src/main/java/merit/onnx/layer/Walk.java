package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;

/** An access to real values with its padding made explicit, so that a point is one array index. */
public final class Walk {
  final double[] values;
  private final Subscript element;

  Walk(BufferAccess access, double[] source) {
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

  /** The element of each point, the last index fastest. */
  int[] elements(List<LayerIndex> points) {
    return enumerate(element, element.offset(), points);
  }

  /** How far each point of some inner loops lies from their first. */
  int[] distances(List<LayerIndex> loops) {
    return enumerate(element, 0, loops);
  }

  double[] gather(List<LayerIndex> points) {
    int[] elements = elements(points);
    double[] gathered = new double[elements.length];
    for (int point = 0; point < elements.length; point++) {
      gathered[point] = values[elements[point]];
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

  private static double[] pad(BufferAccess access, List<Integer> footprint, double[] source) {
    int outside = -1;
    int[] elements = {0};
    for (int axis = 0; axis < footprint.size(); axis++) {
      int length = access.view().length(axis);
      int width = footprint.get(axis);
      long lowest = access.subscripts().get(axis).lowest();
      int[] longer = new int[elements.length * width];
      for (int place = 0; place < longer.length; place++) {
        long wanted = lowest + place % width;
        int nearest = (int) Math.max(0, Math.min(length - 1, wanted));
        int outer = elements[place / width];
        boolean pads = outer == outside || (wanted != nearest && !access.border().edge());
        longer[place] = pads ? outside : outer * length + nearest;
      }
      elements = longer;
    }
    double[] padded = new double[elements.length];
    for (int place = 0; place < padded.length; place++) {
      padded[place] =
          elements[place] == outside ? access.border().value() : source[elements[place]];
    }
    return padded;
  }
}
