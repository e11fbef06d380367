package merit.compiler.onnx.layer;

import java.util.List;
import java.util.stream.IntStream;

/** A loop index. Two indices are the same only if they are one object; the name is for people. */
public final class Index {
  private final String name;
  private final int extent;

  public Index(String name, int extent) {
    this.name = name;
    this.extent = extent;
  }

  /** One index for each axis of a shape. */
  public static List<Index> over(List<Integer> shape) {
    String names = shape.size() == 4 ? "ncyx" : "ijklpq";
    return IntStream.range(0, shape.size())
        .mapToObj(a -> new Index("" + names.charAt(a % names.length()), shape.get(a)))
        .toList();
  }

  public static List<Integer> extents(List<Index> indices) {
    return indices.stream().map(Index::extent).toList();
  }

  /** An index that is always 0 appears in no subscript, so it needs no loop either. */
  static List<Index> moving(List<Index> indices) {
    return indices.stream().filter(index -> index.extent != 1).toList();
  }

  public String name() {
    return name;
  }

  public int extent() {
    return extent;
  }
}
