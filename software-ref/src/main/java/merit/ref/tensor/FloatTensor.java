package merit.ref.tensor;

import java.util.List;

/** A row-major tensor of float32 values. It shares its array and never copies it. */
public final class FloatTensor {
  private final List<Integer> shape;
  private final float[] data;

  public FloatTensor(List<Integer> shape, float[] data) {
    if (Shapes.elements(shape) != data.length) {
      throw new IllegalArgumentException(data.length + " values do not fill the shape " + shape);
    }
    this.shape = List.copyOf(shape);
    this.data = data;
  }

  public List<Integer> shape() {
    return shape;
  }

  public float[] data() {
    return data;
  }
}
