package merit.onnx.fixed;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Curve;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Target;
import merit.ref.tensor.ElementType;

/** Chooses the element type of each tensor that the model does not give one. */
public final class Types {
  private final Target target;
  private final Set<Buffer> outputs;
  private final Set<Buffer> written = new HashSet<>();
  private final Set<Buffer> multiplied = new HashSet<>();

  /** The tensors of norms and softmaxes, which 8 bits would ruin. */
  private final Set<Buffer> delicate = new HashSet<>();

  /** Squares, inverses and means, whose small values matter beside their large ones. */
  private final Set<Buffer> statistics = new HashSet<>();

  public Types(List<Layer> layers, Set<Buffer> outputs, Target target) {
    this.target = target;
    this.outputs = outputs;
    Set<Buffer> sums = new HashSet<>();
    for (Layer layer : layers) {
      Buffer stored = layer.store().buffer();
      written.add(stored);
      LayerStep.Dot dot = layer.dot();
      if (dot != null) {
        multiplied.addAll(List.of(layer.read().buffer(), dot.operand().buffer()));
      }
      for (LayerStep step : layer.steps()) {
        LayerStep.Apply endless =
            step instanceof LayerStep.Apply apply && apply.curve().isEndless() ? apply : null;
        if (step == LayerStep.Unary.SQUARE || endless != null) {
          layer.accesses().forEach(access -> delicate.add(access.buffer()));
        }
        if (step == LayerStep.Unary.SQUARE || (endless != null && endless.inverts())) {
          statistics.add(stored);
        }
        if (endless != null && endless.curve() != Curve.EXP) {
          statistics.add(layer.read().buffer());
        } else if (step instanceof LayerStep.Add add && sums.contains(add.operand().buffer())) {
          statistics.add(add.operand().buffer());
        } else if (step instanceof LayerStep.Pool pool
            && pool.kind() == LayerStep.Reduction.SUM
            && 2 * stored.elements() <= layer.read().buffer().elements()) {
          sums.add(stored);
        }
      }
    }
  }

  public ElementType of(Buffer buffer) {
    Encoding declared = buffer.declared();
    if (declared != null) {
      return declared.type();
    } else if (!target.isWide() || outputs.contains(buffer)) {
      return ElementType.INT16;
    } else if (target.quantizes() && (multiplied.contains(buffer) || !delicate.contains(buffer))) {
      return ElementType.UINT8;
    }
    return statistics.contains(buffer) && written.contains(buffer) && !multiplied.contains(buffer)
        ? ElementType.INT32
        : ElementType.INT16;
  }

  /** Whether the host writes or reads it. */
  boolean isPort(Buffer buffer) {
    return outputs.contains(buffer) || !written.contains(buffer);
  }

  public boolean holdsBytes(Buffer buffer) {
    return !buffer.isConstant() && of(buffer).bytes() == 1;
  }
}
