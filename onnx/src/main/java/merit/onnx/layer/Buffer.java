package merit.onnx.layer;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The storage of one tensor, which several views may share. It is compared by identity. */
public final class Buffer {
  private final int elements;
  private final double @Nullable [] values;

  private Buffer(int elements, double @Nullable [] values) {
    this.elements = elements;
    this.values = values;
  }

  static Buffer variable(int elements) {
    return new Buffer(elements, null);
  }

  static Buffer constant(double[] values) {
    return new Buffer(values.length, values);
  }

  public int elements() {
    return elements;
  }

  public boolean isConstant() {
    return values != null;
  }

  /** The values of a constant. */
  public double[] values() {
    return Objects.requireNonNull(values);
  }
}
