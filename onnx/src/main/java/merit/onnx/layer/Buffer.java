package merit.onnx.layer;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The storage of one tensor, which several views may share. It is compared by identity. */
public final class Buffer {
  private final int elements;
  private final @Nullable Reals values;
  private @Nullable Encoding declared;

  private Buffer(int elements, @Nullable Reals values) {
    this.elements = elements;
    this.values = values;
  }

  static Buffer variable(int elements) {
    return new Buffer(elements, null);
  }

  static Buffer constant(Reals values) {
    return new Buffer(values.size(), values);
  }

  public int elements() {
    return elements;
  }

  public boolean isConstant() {
    return values != null;
  }

  /** The values of a constant. */
  public Reals values() {
    return Objects.requireNonNull(values);
  }

  /** The encoding that the model itself gives this tensor. A store rounds and saturates to it. */
  public @Nullable Encoding declared() {
    return declared;
  }

  /** Only for whoever made the buffer, before anything reads it. */
  public void declare(@Nullable Encoding encoding) {
    declared = encoding;
  }

  public boolean isDeclaredBytes() {
    return declared != null && declared.isBytes();
  }
}
