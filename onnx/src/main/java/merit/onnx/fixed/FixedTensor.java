package merit.onnx.fixed;

import merit.onnx.layer.Buffer;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/** What stands behind a name that a kernel declares. */
public sealed interface FixedTensor {
  /** A tensor that the host or a kernel writes. */
  record Variable(Buffer buffer, ElementType type) implements FixedTensor {}

  /** Weights or coefficients, which belong to one kernel. */
  record Known(Tensor values) implements FixedTensor {}
}
