package merit.onnx;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.network.Figures;
import merit.compiler.network.HostEngine;
import merit.compiler.network.Launch;
import merit.compiler.network.Origin;
import merit.onnx.check.ErrorMeter;
import merit.onnx.check.OutputError;
import merit.onnx.fixed.Encodings;
import merit.onnx.fixed.Ranges;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.Reals;
import merit.onnx.layer.Target;
import merit.ref.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * Runs a sample in floating point and on the golden model side by side, to find what goes wrong.
 */
final class Diagnosis implements Evaluator.Observer {
  private static final String CALIBRATE =
      "its values pass the calibration's; give --calibrate data like this input";

  private final Network network;
  private final Arrangement arrangement;
  private final Ranges ranges;
  private final Encodings encodings;
  private final Target target;
  private final boolean bytes;
  private final HostEngine engine;
  private int layersRun;
  private boolean overflowed;
  private double worst = -1;
  private boolean found;
  private String verdict = "";

  Diagnosis(
      Network network, Arrangement arrangement, Ranges ranges, Encodings encodings, boolean bytes) {
    this.network = network;
    this.arrangement = arrangement;
    this.ranges = ranges;
    this.encodings = encodings;
    this.bytes = bytes;
    target = arrangement.target;
    engine = HostEngine.golden(network.layers(), network.accBits());
  }

  String of(Batch batch, int sample) {
    Map<String, Double> floors = new HashMap<>();
    for (Port input : network.inputs()) {
      floors.put(input.name(), input.floor());
      overflowed |= input.send(batch, sample, engine) > 0 && !network.reference().rounds(input);
      verdict = "the input '%s' is rounded too coarsely: %s".formatted(input.name(), remedy(null));
    }
    new Evaluator(this)
        .run(arrangement.layers, arrangement.sample(batch, sample, floors), List.of());
    return verdict;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void finished(Layer layer, Evaluator evaluator) {
    if (found) {
      return;
    }
    Launch launch = network.layers().launches().get(layersRun++);
    overflowed |= engine.run(launch).count(Figures.WRAPPED) > 0;
    Buffer buffer = layer.store().buffer();
    List<Layer> writers = ranges.writers(buffer);
    if (writers.get(writers.size() - 1) != layer) {
      return;
    }
    Encoding encoding = encodings.of(buffer);
    Tensor codes = engine.read(launch.written().get(0));
    Reals expected = evaluator.get(buffer);
    ErrorMeter meter = ErrorMeter.of(buffer, Channels.NONE, ranges);
    for (int element = 0; element < codes.size(); element++) {
      double right = expected.at(element);
      meter.add(0, element, encoding.decode(codes.at(element), element), right);
      overflowed |=
          Math.abs(encoding.nearest(right, element) - encoding.encode(right, element)) > 1;
    }
    OutputError error = meter.error();
    found = error.isLarge(bytes);
    // Errors may also add up slowly, or grow in the host's softmax; then the worst layer is named.
    if (found || error.largest() > worst) {
      worst = error.largest();
      String nodes = launch.nodes().stream().map(Origin::toString).collect(joining(", "));
      verdict =
          "the %s is %s, of %s: %s"
              .formatted(
                  found ? "first layer to go wrong" : "least exact layer",
                  launch.name(),
                  nodes,
                  remedy(buffer));
    }
  }

  private String remedy(@Nullable Buffer buffer) {
    if (overflowed) {
      return CALIBRATE;
    } else if (buffer != null && buffer.isDeclaredBytes()) {
      return "the model magnifies single steps of its own rounding; run its float version";
    } else if (bytes) {
      return "8 bits are too few for it; run the float model with --data int16";
    } else if (target.accBits() < Integer.SIZE || !target.isWide()) {
      return "this build's arithmetic is too narrow for it; use --acc-bits 32 --rescale yes";
    }
    return "16 bits cannot resolve its values; normalize them, or cut the model before it by"
        + " naming an inner tensor with --output";
  }
}
