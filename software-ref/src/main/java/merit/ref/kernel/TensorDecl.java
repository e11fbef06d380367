package merit.ref.kernel;

import java.util.List;
import java.util.Map;
import merit.ref.BadInputException;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/** A declared input, temp or output: a row-major tensor. */
public record TensorDecl(
    String name, List<Integer> shape, ElementType type, Padding padding, Position position) {
  public TensorDecl {
    shape = List.copyOf(shape);
  }

  /** As a store sees it, which may never leave it. */
  public TensorDecl unpadded() {
    return new TensorDecl(name, shape, type, new Padding.None(), position);
  }

  public int rank() {
    return shape.size();
  }

  public int elements() {
    return pitch(-1);
  }

  /** The size in memory. */
  public long bytes() {
    return (long) elements() * type.bytes();
  }

  /** The elements between neighbours along an axis. */
  public int pitch(int axis) {
    int pitch = 1;
    for (int inner = axis + 1; inner < rank(); inner++) {
      pitch *= shape.get(inner);
    }
    return pitch;
  }

  /**
   * This tensor's data from a map by name, in the declared type. It must be there, have the
   * declared shape, and fit the type. Data of another type is copied.
   */
  public Tensor from(Map<String, Tensor> tensors) {
    Tensor tensor = tensors.get(name);
    if (tensor == null) {
      throw new BadInputException("no data was given for the tensor '" + name + "'");
    } else if (!tensor.shape().equals(shape)) {
      throw new BadInputException(
          "'%s' is declared as %s, but its data is %s".formatted(name, shape, tensor.shape()));
    }
    try {
      return tensor.as(type);
    } catch (BadInputException e) {
      throw new BadInputException("in the data for '" + name + "', " + e.getMessage());
    }
  }

  /** The same for a tensor that will be stored to, where a copy would not do. */
  public Tensor target(Map<String, Tensor> tensors) {
    Tensor given = tensors.get(name);
    if (given != null && given.type() != type) {
      throw new IllegalArgumentException(name + " is " + type + ", not " + given.type());
    }
    return from(tensors);
  }
}
