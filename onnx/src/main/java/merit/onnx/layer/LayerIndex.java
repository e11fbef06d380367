package merit.onnx.layer;

import java.util.List;
import java.util.stream.IntStream;

/** A loop index. Two indices are the same only if they are one object; the name is for people. */
public final class LayerIndex {
  private final String name;
  private final int extent;

  public LayerIndex(String name, int extent) {
    this.name = name;
    this.extent = extent;
  }

  /** One index for each axis of a shape. */
  public static List<LayerIndex> over(List<Integer> shape) {
    String names = shape.size() == 4 ? "ncyx" : "ijklpq";
    return IntStream.range(0, shape.size())
        .mapToObj(a -> new LayerIndex("" + names.charAt(a % names.length()), shape.get(a)))
        .toList();
  }

  public static List<Integer> extents(List<LayerIndex> indices) {
    return indices.stream().map(LayerIndex::extent).toList();
  }

  /** An index that is always 0 appears in no subscript, so it needs no loop either. */
  static List<LayerIndex> moving(List<LayerIndex> indices) {
    return indices.stream().filter(index -> index.extent != 1).toList();
  }

  /** How many points some indices have. */
  public static int points(List<LayerIndex> indices) {
    return View.elements(extents(indices));
  }

  public String name() {
    return name;
  }

  public int extent() {
    return extent;
  }
}
