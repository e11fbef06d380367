package merit.onnx;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import merit.onnx.check.ErrorMeter;
import merit.onnx.check.OutputError;
import merit.onnx.fixed.Encodings;
import merit.onnx.fixed.Ranges;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.onnx.model.Graph;

/** The model in floating point, against which a network's results are measured. */
public final class Reference {
  private final Graph graph;
  private final Arrangement arrangement;
  private final Ranges ranges;
  private final Encodings encodings;

  /** The graph is as the importer gave it, so that later passes are checked too. */
  Reference(Graph graph, Arrangement arrangement, Ranges ranges, Encodings encodings) {
    this.graph = graph;
    this.arrangement = arrangement;
    this.ranges = ranges;
    this.encodings = encodings;
  }

  /** Collects the errors of a run, sample by sample. */
  final class Comparison {
    private final Map<String, ErrorMeter> meters = new LinkedHashMap<>();

    Comparison() {
      graph
          .outputs()
          .forEach(
              (name, value) ->
                  meters.put(
                      name,
                      value.isDiscrete() || value.softmax() != null
                          ? ErrorMeter.whole(value.view().buffer().elements(), value.isDiscrete())
                          : meter(place(name), ranges)));
    }

    void add(Batch batch, int sample, Map<String, Reals> outputs) {
      Map<String, Reals> expected = graph.evaluate(batch.raw(arrangement.inputs.keySet(), sample));
      meters.forEach(
          (name, meter) -> {
            Reals right = Objects.requireNonNull(expected.get(name));
            Reals actual = Objects.requireNonNull(outputs.get(name));
            Channels last = place(name).last();
            for (int element = 0; element < right.size(); element++) {
              meter.add(sample, last.movedLast(element), actual.at(element), right.at(element));
            }
          });
    }

    Map<String, OutputError> errors() {
      Map<String, OutputError> errors = new LinkedHashMap<>();
      meters.forEach((name, meter) -> errors.put(name, meter.error()));
      return errors;
    }
  }

  /** Unless their sizes say otherwise, a port's channels are its second axis. */
  static ErrorMeter meter(Arrangement.Place place, Ranges ranges) {
    View view = place.view();
    int axis = place.last().pitch() == 1 ? 1 : 2;
    Channels usual = axis < view.rank() ? Channels.of(view, axis) : Channels.NONE;
    return ErrorMeter.of(place.buffer(), usual, ranges);
  }

  /** Whether some tensor has only 8 bits, which makes larger errors normal. */
  boolean hasBytes() {
    return Stream.concat(
            arrangement.outputBuffers().stream(),
            arrangement.layers.stream()
                .flatMap(l -> l.accesses().stream())
                .map(BufferAccess::buffer))
        .anyMatch(arrangement.types::holdsBytes);
  }

  /** Whether the model itself rounds an input, so that its saturation is no loss. */
  boolean rounds(Port input) {
    return Objects.requireNonNull(arrangement.inputs.get(input.name())).buffer().declared() != null;
  }

  /** Where one sample first goes wrong, and what to do about it. */
  String diagnose(Network network, Batch batch, int sample) {
    return new Diagnosis(network, arrangement, ranges, encodings, hasBytes()).of(batch, sample);
  }

  private Arrangement.Place place(String output) {
    return Objects.requireNonNull(arrangement.outputs.get(output));
  }
}
