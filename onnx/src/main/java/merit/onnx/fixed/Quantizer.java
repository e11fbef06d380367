package merit.onnx.fixed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Layer;

/** Gives every tensor its binary point, in the order in which they are computed. */
public final class Quantizer {
  private final Ranges ranges;
  private final Format format;
  private final Map<Buffer, Integer> fractions = new HashMap<>();

  public Quantizer(Ranges ranges, Format format) {
    this.ranges = ranges;
    this.format = format;
  }

  public List<FixedKernel> quantize(List<Layer> layers) {
    // Several layers may write one tensor, so none is finished until all have had their say.
    List<LayerWriter> writers = new ArrayList<>();
    for (Layer layer : layers) {
      LayerWriter writer = new LayerWriter(layer, ranges, format, this);
      Buffer output = layer.store().buffer();
      fractions.put(output, Math.min(tensor(output).fraction(), writer.finestFraction()));
      writers.add(writer);
    }
    return writers.stream().map(LayerWriter::finish).toList();
  }

  /** The format of an input, or of a tensor that the layers so far have written. */
  public FixedTensor tensor(Buffer buffer) {
    return new FixedTensor(
        buffer, fractions.getOrDefault(buffer, Format.forTensor(ranges.peak(buffer))));
  }
}
