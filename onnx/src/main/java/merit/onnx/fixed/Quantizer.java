package merit.onnx.fixed;

import java.util.List;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Layer;
import merit.onnx.layer.Target;

/** Writes layers as kernels, in the order in which they run. */
public final class Quantizer {
  private Quantizer() {}

  public static List<FixedKernel> quantize(Ranges ranges, Encodings encodings) {
    // Several layers may write one tensor, so none is finished until all have had their say.
    List<LayerWriter> writers =
        ranges.observations().layers().stream()
            .map(layer -> new LayerWriter(layer, ranges, encodings))
            .toList();
    return writers.stream().map(LayerWriter::finish).toList();
  }

  /** A layer without steps, which copies from one encoding to another. */
  public static FixedKernel convert(Layer copy, Encoding from, Encoding to, Target target) {
    Format format = new Format(target);
    KernelText text = new KernelText(copy, format);
    return Stores.finish(
        copy, text.read("I", copy.read(), from), null, to, new Scaling(format, text));
  }
}
