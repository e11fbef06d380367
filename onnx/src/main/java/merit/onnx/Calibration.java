package merit.onnx;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.onnx.check.ErrorMeter;
import merit.onnx.fixed.Encodings;
import merit.onnx.fixed.Observations;
import merit.onnx.fixed.Ranges;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Reals;
import merit.onnx.layer.Target;
import merit.onnx.layer.View;

/** Runs the calibration samples, and finds the ranges that the scales must suit. */
final class Calibration {
  private static final int MOST_TRIAL_SAMPLES = 8;

  /** An error that the rounding of an input may cause without being worth more scales. */
  private static final double HARMLESS = 0.001;

  private final Arrangement arrangement;

  private final List<Map<Buffer, Reals>> trials = new ArrayList<>();

  private Calibration(Arrangement arrangement) {
    this.arrangement = arrangement;
  }

  static Ranges of(Arrangement arrangement, Masks masks, Batch data, Target target) {
    Calibration calibration = new Calibration(arrangement);
    Observations seen = new Observations(arrangement.layers, target);
    for (int number = 0; number < data.size(); number++) {
      Map<Buffer, Reals> sample = arrangement.sample(data, number, masks.floors());
      seen.observe(sample);
      if (number < MOST_TRIAL_SAMPLES) {
        calibration.trials.add(sample);
      }
    }
    Ranges ranges = calibration.ranges(seen, target);
    arrangement.outputs.forEach((name, place) -> ranges.requireResolved(name, place.buffer()));
    return ranges;
  }

  /**
   * No weights tell whether a small channel of an input is small by nature or by chance. So it gets
   * a scale of its own only if the outputs show that it needs one.
   */
  private Ranges ranges(Observations seen, Target target) {
    List<View> unlike =
        arrangement.inputs.values().stream()
            .map(Arrangement.Place::view)
            .filter(view -> target.isWide() && Ranges.isUnlike(seen, view))
            .toList();
    Ranges shared = new Ranges(seen, List.of());
    if (unlike.isEmpty()) {
      return shared;
    }
    Ranges apart = new Ranges(seen, unlike);
    List<View> needy = new ArrayList<>();
    for (View input : unlike) {
      double error = harm(input.buffer(), shared, apart);
      if (error > HARMLESS && error > 2 * harm(input.buffer(), apart, apart)) {
        needy.add(input);
      }
    }
    return needy.isEmpty() ? shared : new Ranges(seen, needy);
  }

  /** The largest error of an output that comes from rounding one input to suit some ranges. */
  private double harm(Buffer input, Ranges ranges, Ranges judged) {
    Encoding encoding = new Encodings(ranges, arrangement.types).of(input);
    Map<Buffer, ErrorMeter> meters = new HashMap<>();
    arrangement.outputs.values().forEach(p -> meters.put(p.buffer(), Reference.meter(p, judged)));
    for (Map<Buffer, Reals> sample : trials) {
      Reals values = Objects.requireNonNull(sample.get(input)).map(value -> value);
      for (int element = 0; element < values.size(); element++) {
        values.set(element, encoding.rounded(values.at(element), element));
      }
      Map<Buffer, Reals> rounded = new HashMap<>(sample);
      rounded.put(input, values);
      Evaluator expected = new Evaluator().run(arrangement.layers, sample, meters.keySet());
      Evaluator actual = new Evaluator().run(arrangement.layers, rounded, meters.keySet());
      meters.forEach((output, meter) -> meter.add(0, actual.get(output), expected.get(output)));
    }
    return meters.values().stream()
        .mapToDouble(meter -> meter.error().largest())
        .map(error -> Double.isNaN(error) ? Double.POSITIVE_INFINITY : error)
        .max()
        .orElse(0);
  }
}
