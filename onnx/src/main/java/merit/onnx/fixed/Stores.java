package merit.onnx.fixed;

import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerStep;
import merit.ref.tensor.ElementType;
import org.jspecify.annotations.Nullable;

/** Ends a kernel: brings its result into the encoding of the tensor that it stores. */
final class Stores {
  private Stores() {}

  static FixedKernel finish(
      Layer layer,
      Term result,
      LayerStep.@Nullable Clamp clamp,
      Encoding encoding,
      Scaling scaling) {
    BufferAccess store = layer.store();
    Field scale = encoding.scale(store);
    Field zero = encoding.zero(store);
    // Bytes saturate by design, as does all that the model rounds; that is no loss to count.
    boolean coarse = encoding.isBytes() || store.buffer().declared() != null;
    // Half a step that every sum loses alike adds up in the next layer's sums.
    boolean rounds = layer.dot() != null;
    boolean inPlace =
        !result.isConstant()
            && result.scale().over(scale).is(1)
            && result.offset().plus(zero.times(scale)).is(0);
    Term code =
        inPlace
            ? result
            : coarse
                ? scaling.nearest(result, scale)
                : rounds ? scaling.rounded(result, scale) : scaling.at(result, scale);
    ElementType type = encoding.type();
    Field low = bound(clamp == null ? Double.NEGATIVE_INFINITY : clamp.low(), scale, zero);
    Field high = bound(clamp == null ? Double.POSITIVE_INFINITY : clamp.high(), scale, zero);
    if (coarse) {
      low = low.map(value -> type.saturate((long) value));
      high = high.map(value -> type.saturate((long) value));
    } else {
      low = low.max() < type.min() ? Field.of(Double.NEGATIVE_INFINITY) : low;
      high = high.min() > type.max() ? Field.of(Double.POSITIVE_INFINITY) : high;
    }
    Term stored = scaling.clamped(inPlace ? code : scaling.plusCodes(code, zero), low, high);
    return scaling.text.finish(store, encoding, stored.text());
  }

  private static Field bound(double value, Field scale, Field zero) {
    return scale.map(step -> Math.rint(value / step)).plus(zero);
  }
}
