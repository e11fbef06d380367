package merit.onnx.model;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import merit.onnx.layer.View;

/**
 * How one operator is lowered.
 *
 * @param attributes each with the values that it may have; none means any
 */
record Operator(
    Kind kind,
    int mostInputs,
    int mostOutputs,
    Map<String, List<String>> attributes,
    Function<Node, View> lowering) {
  /** What an operator can do with tensors of whole numbers that are not constants. */
  enum Kind {
    /** Nothing, since it would have to wrap or truncate. */
    REAL,
    /** It gives the same as on real numbers. */
    EXACT,
    /** It picks or blends elements, so quantized ones keep their meaning. */
    MOVE,
    /** It does not even move them. */
    RESHAPE
  }
}
