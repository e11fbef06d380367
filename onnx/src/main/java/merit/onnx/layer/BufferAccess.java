package merit.onnx.layer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A read or a store: a view through a MERIT transform. */
public record BufferAccess(View view, List<Subscript> subscripts, Border border) {
  /** What a read outside the view gives: the nearest element, or else a value. */
  public record Border(boolean edge, double value) {
    /** A padding this low can only be meant as minus infinity. */
    public static final double MEANT_AS_LOWEST = -1e30;

    public static final Border ZERO = new Border(false, 0);
    public static final Border EDGE = new Border(true, 0);
    public static final Border LOWEST = new Border(false, Double.NEGATIVE_INFINITY);
  }

  public BufferAccess {
    subscripts = List.copyOf(subscripts);
  }

  public static BufferAccess scalar(double value) {
    return View.scalar(value).at(List.of());
  }

  public Buffer buffer() {
    return view.buffer();
  }

  public BufferAccess padded(Border newBorder) {
    return new BufferAccess(view, subscripts, newBorder);
  }

  /** Whether some point lies outside the view. */
  public boolean leaves() {
    return IntStream.range(0, view.rank()).anyMatch(this::leaves);
  }

  boolean leaves(int axis) {
    return subscripts.get(axis).lowest() < 0 || subscripts.get(axis).highest() >= view.length(axis);
  }

  /** Whether every point gives the same known value. */
  public boolean isLiteral() {
    return view.isConstant() && buffer().elements() == 1 && !leaves();
  }

  /** The indices that move this access, from its first axis to its last. */
  public List<LayerIndex> indices() {
    return subscripts.stream().flatMap(s -> s.strides().keySet().stream()).toList();
  }

  public Set<LayerIndex> indices(int axis) {
    return subscripts.get(axis).strides().keySet();
  }

  /** The row-major element number, which means something only where the access stays inside. */
  public Subscript flat() {
    Subscript flat = Subscript.ZERO;
    for (int axis = 0; axis < view.rank(); axis++) {
      flat = flat.plus(subscripts.get(axis), view.pitch(axis));
    }
    return flat;
  }

  /** Whether each axis is walked whole by one index of its own. */
  public boolean isPlain() {
    BufferAccess squeezed = squeezed();
    return IntStream.range(0, squeezed.view.rank())
        .allMatch(a -> squeezed.subscripts.get(a).walker(squeezed.view.length(a)) != null);
  }

  /** The values of this plain access's indices at which it touches what the other one does. */
  Map<LayerIndex, Subscript> solve(BufferAccess other) {
    Map<LayerIndex, Subscript> values = new HashMap<>();
    for (int axis = 0; axis < view.rank(); axis++) {
      LayerIndex walker = subscripts.get(axis).walker(view.length(axis));
      if (walker != null) {
        values.put(walker, other.subscripts.get(axis));
      }
    }
    return values;
  }

  BufferAccess substitute(Map<LayerIndex, Subscript> values) {
    return new BufferAccess(
        view, subscripts.stream().map(s -> s.substitute(values)).toList(), border);
  }

  /** The same access without the axes that hold one element and are never left. */
  BufferAccess squeezed() {
    List<Integer> shape = new ArrayList<>();
    List<Subscript> kept = new ArrayList<>();
    for (int axis = 0; axis < view.rank(); axis++) {
      if (view.length(axis) != 1 || !subscripts.get(axis).equals(Subscript.ZERO)) {
        shape.add(view.length(axis));
        kept.add(subscripts.get(axis));
      }
    }
    return new BufferAccess(view.reshaped(shape), kept, border);
  }
}
