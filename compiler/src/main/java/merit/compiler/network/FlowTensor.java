package merit.compiler.network;

import java.util.Objects;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/** The storage of a tensor, which each kernel may see with its own shape. Equal only to itself. */
public final class FlowTensor {
  private final String name;
  private final ElementType type;
  private final int elements;
  private final @Nullable Tensor values;

  private FlowTensor(String name, ElementType type, int elements, @Nullable Tensor values) {
    this.name = name;
    this.type = type;
    this.elements = elements;
    this.values = values;
  }

  /** One that the host or kernels write. Its name is one that a kernel could declare. */
  public static FlowTensor variable(String name, ElementType type, int elements) {
    return new FlowTensor(name, type, elements, null);
  }

  public static FlowTensor constant(String name, Tensor values) {
    return new FlowTensor(name, values.type(), values.size(), values);
  }

  public String name() {
    return name;
  }

  public ElementType type() {
    return type;
  }

  public int elements() {
    return elements;
  }

  public long bytes() {
    return (long) elements * type.bytes();
  }

  public boolean isConstant() {
    return values != null;
  }

  /** Of a constant. */
  public Tensor values() {
    return Objects.requireNonNull(values, name);
  }

  @Override
  public String toString() {
    return name;
  }
}
