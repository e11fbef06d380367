package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;
import merit.ref.BadInputException;
import merit.ref.kernel.Limits;
import merit.ref.tensor.Shapes;

/** A buffer seen with a row-major shape. */
public record View(Buffer buffer, List<Integer> shape) {
  public View {
    shape = List.copyOf(shape);
    if (elements(shape) != buffer.elements()) {
      throw new BadInputException(buffer.elements() + " values do not fit the shape " + shape);
    }
  }

  public static View variable(List<Integer> shape) {
    return new View(Buffer.variable(elements(shape)), shape);
  }

  public static View constant(List<Integer> shape, double... values) {
    return constant(shape, Reals.of(values));
  }

  public static View constant(List<Integer> shape, Reals values) {
    return new View(Buffer.constant(values), shape);
  }

  public static View scalar(double value) {
    return constant(List.of(), value);
  }

  /** The size of a shape, which must be one that a kernel can hold. */
  public static int elements(List<Integer> shape) {
    if (shape.stream().anyMatch(length -> length < 0)) {
      throw new BadInputException("the shape " + shape + " has a negative axis");
    } else if (Shapes.elements(shape) > Limits.ELEMENTS) {
      throw new BadInputException(
          "the shape %s has more than %d elements".formatted(shape, Limits.ELEMENTS));
    }
    return (int) Shapes.elements(shape);
  }

  public int rank() {
    return shape.size();
  }

  public int length(int axis) {
    return shape.get(axis);
  }

  /** The elements between neighbours along an axis. */
  public int pitch(int axis) {
    return elements(shape.subList(axis + 1, rank()));
  }

  public boolean isConstant() {
    return buffer.isConstant();
  }

  public View reshaped(List<Integer> newShape) {
    return new View(buffer, newShape);
  }

  public BufferAccess at(List<Subscript> subscripts) {
    return new BufferAccess(this, subscripts, BufferAccess.Border.ZERO);
  }

  /** NumPy's broadcast: the axes line up with the last indices, and an axis of 1 repeats. */
  public BufferAccess along(List<LayerIndex> indices) {
    List<Subscript> subscripts = new ArrayList<>();
    for (int axis = 0; axis < rank(); axis++) {
      int place = indices.size() - rank() + axis;
      if (place < 0 || (length(axis) != 1 && length(axis) != indices.get(place).extent())) {
        throw new BadInputException(
            "the shape %s does not broadcast to %s".formatted(shape, LayerIndex.extents(indices)));
      }
      subscripts.add(length(axis) == 1 ? Subscript.ZERO : Subscript.of(indices.get(place)));
    }
    return at(subscripts);
  }
}
