package merit.onnx;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.onnx.layer.Reals;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.Shapes;

/** Data for a model's inputs, cut into samples: the network runs once for each. */
public final class Batch {
  /** An input's data, and the shape of one sample of it. */
  private record Source(OnnxModel.Input input, FloatTensor whole, List<Integer> shape) {
    int samples() {
      long elements = Shapes.elements(shape);
      return elements == 0 ? 1 : (int) ((whole.data().length + elements - 1) / elements);
    }

    /** Data that runs out starts again, which is also how one sample serves a whole batch. */
    FloatTensor sample(int number) {
      float[] data = whole.data();
      float[] values = new float[(int) Shapes.elements(shape)];
      for (int at = 0; at < values.length; at++) {
        values[at] = data[(int) (((long) number * values.length + at) % data.length)];
      }
      return new FloatTensor(shape, values);
    }
  }

  private final Map<String, Source> sources;

  private Batch(Map<String, Source> sources) {
    this.sources = sources;
  }

  /**
   * Symbolic axes take their length from the data. A first axis that is a multiple of the model's
   * makes several samples; an input with only one is used for them all.
   */
  public static Batch of(OnnxModel model, Map<String, FloatTensor> inputs) {
    Map<String, Source> sources = new LinkedHashMap<>();
    for (OnnxModel.Input input : model.inputs()) {
      FloatTensor data = inputs.get(input.name());
      if (data == null) {
        throw model.error("no data was given for the input '" + input.name() + "'");
      }
      List<Integer> shape = input.ranked() ? fit(data.shape(), input.shape()) : data.shape();
      if (input.ranked() && !fills(data, shape, input.shape())) {
        throw new BadInputException(
            "the data for '%s' has the shape %s, but the model takes %s, or a multiple of its first axis"
                .formatted(input.name(), data.shape(), input.describe()));
      }
      List<Integer> sample = new ArrayList<>(shape);
      if (input.ranked() && !sample.isEmpty() && input.shape().get(0) != OnnxModel.SYMBOLIC) {
        sample.set(0, input.shape().get(0));
      }
      sources.put(input.name(), new Source(input, data, sample));
    }
    Batch batch = new Batch(sources);
    sources.forEach(
        (name, source) -> {
          if (source.samples() != 1 && source.samples() != batch.size()) {
            throw new BadInputException(
                "'%s' holds %d samples, but another input holds %d"
                    .formatted(name, source.samples(), batch.size()));
          }
        });
    return batch;
  }

  /** This batch with other data for some inputs, of any length along the first axis. */
  public Batch replacing(Map<String, FloatTensor> others) {
    Map<String, Source> replaced = new LinkedHashMap<>(sources);
    others.forEach(
        (name, data) -> {
          List<Integer> sample = source(name).shape;
          List<Integer> open = new ArrayList<>(sample);
          if (!open.isEmpty()) {
            open.set(0, OnnxModel.SYMBOLIC);
          }
          if (data.data().length == 0 || !fills(data, fit(data.shape(), open), open)) {
            throw new BadInputException(
                "the calibration data for '%s' has the shape %s, but one sample is %s"
                    .formatted(name, data.shape(), sample));
          }
          replaced.put(name, new Source(source(name).input, data, sample));
        });
    return new Batch(replaced);
  }

  public int size() {
    return sources.values().stream().mapToInt(Source::samples).max().orElse(1);
  }

  public Map<String, FloatTensor> sample(int number) {
    Map<String, FloatTensor> sample = new LinkedHashMap<>();
    sources.forEach((name, source) -> sample.put(name, source.sample(number)));
    return sample;
  }

  List<Integer> shape(String name) {
    return source(name).shape;
  }

  /** Some inputs of one sample, each in its own type. */
  Map<String, Reals> raw(Collection<String> names, int number) {
    Map<String, Reals> sample = new LinkedHashMap<>();
    for (String name : names) {
      OnnxModel.Input input = source(name).input;
      Reals given = Reals.of(source(name).sample(number).data());
      Reals typed = given.map(input::cast);
      for (int at = 0; at < given.size() && !input.isReal(); at++) {
        if (typed.at(at) != given.at(at)) {
          throw holds(
              name, given, at, number, "it takes whole numbers of the type " + input.typeName());
        }
      }
      sample.put(name, typed);
    }
    return sample;
  }

  /** One input of one sample, with no value below the floor and all of them finite. */
  Reals finite(String name, int number, double floor) {
    Reals values =
        Objects.requireNonNull(raw(List.of(name), number).get(name)).map(v -> Math.max(v, floor));
    for (int at = 0; at < values.size(); at++) {
      if (!Double.isFinite(values.at(at))) {
        throw holds(name, values, at, number, "fixed point has no such value");
      }
    }
    return values;
  }

  private BadInputException holds(String name, Reals values, int at, int number, String problem) {
    return new BadInputException(
        "the data for '%s' holds %s, at %s in sample %d; %s"
            .formatted(
                name, (float) values.at(at), Shapes.coordinates(shape(name), at), number, problem));
  }

  boolean varies(String name) {
    return source(name).samples() > 1;
  }

  private Source source(String name) {
    return Objects.requireNonNull(sources.get(name), name);
  }

  /** Puts back axes of length 1 that the data left out: at the front, or else after the first. */
  private static List<Integer> fit(List<Integer> given, List<Integer> wanted) {
    List<Integer> missing = Collections.nCopies(Math.max(0, wanted.size() - given.size()), 1);
    List<Integer> shape = new ArrayList<>(given);
    shape.addAll(0, missing);
    if (!agrees(shape, wanted) && !given.isEmpty()) {
      shape = new ArrayList<>(given);
      shape.addAll(1, missing);
    }
    return shape;
  }

  private static boolean fills(FloatTensor data, List<Integer> shape, List<Integer> wanted) {
    return agrees(shape, wanted) && (data.data().length > 0 || shape.equals(wanted));
  }

  private static boolean agrees(List<Integer> shape, List<Integer> wanted) {
    boolean agrees = shape.size() == wanted.size();
    for (int axis = 0; agrees && axis < shape.size(); axis++) {
      int length = wanted.get(axis);
      agrees =
          length == OnnxModel.SYMBOLIC
              || length == shape.get(axis)
              || (axis == 0 && length > 0 && shape.get(0) % length == 0);
    }
    return agrees;
  }
}
