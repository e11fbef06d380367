package merit.ref.kernel;

import java.util.List;

/** A declared input or output: a row-major tensor of signed 16-bit values. */
public record TensorDecl(String name, List<Integer> shape, Padding padding, Position position) {
  public TensorDecl {
    shape = List.copyOf(shape);
  }

  public int rank() {
    return shape.size();
  }

  public int elements() {
    return pitch(-1);
  }

  /** The elements between neighbours along an axis. */
  public int pitch(int axis) {
    int pitch = 1;
    for (int inner = axis + 1; inner < rank(); inner++) {
      pitch *= shape.get(inner);
    }
    return pitch;
  }
}
