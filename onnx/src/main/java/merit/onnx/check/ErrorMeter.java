package merit.onnx.check;

import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import merit.onnx.fixed.Ranges;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Layer;
import merit.onnx.layer.Reals;
import merit.onnx.layer.Walk;

/** Collects a tensor's errors over samples, for each channel of each concatenated part. */
public final class ErrorMeter {
  /** Fewer values than this may lie close together by chance. */
  private static final int ENOUGH = 8;

  /** A channel that is nearly always off, or nearly 0, is judged by this share of its reach. */
  private static final double LEAST_SHARE_OF_SIZE = 1.0 / 16;

  /** Where the model rounds, a value may fall to either side; that is one step of so many. */
  private static final int FEWEST_STEPS = 32;

  private static final int MOST_PARTS = 64;

  private static final class Group {
    final DoubleSummaryStatistics expected = new DoubleSummaryStatistics();
    double size;
    double squares;
    double largest;
    int sample;

    double range() {
      return expected.getMax() - expected.getMin();
    }

    double peak() {
      return Math.max(-expected.getMin(), expected.getMax());
    }
  }

  private final Group[] byElement;
  private final Collection<Group> groups;
  private final double leastRange;
  private final boolean discrete;

  private ErrorMeter(float[] sizes, IntToLongFunction key, double leastRange, boolean discrete) {
    this.leastRange = leastRange;
    this.discrete = discrete;
    Map<Long, Group> byKey = new LinkedHashMap<>();
    byElement = new Group[sizes.length];
    for (int element = 0; element < sizes.length; element++) {
      Group group = byKey.computeIfAbsent(key.applyAsLong(element), unused -> new Group());
      group.size = Math.max(group.size, sizes[element]);
      byElement[element] = group;
    }
    groups = byKey.values();
  }

  /** For probabilities, or if {@code discrete} for values that are either right or wrong. */
  public static ErrorMeter whole(int elements, boolean discrete) {
    return new ErrorMeter(new float[elements], element -> 0, 0, discrete);
  }

  /** {@code usual} is the axis of the channels if their sizes do not single one out. */
  public static ErrorMeter of(Buffer buffer, Channels usual, Ranges ranges) {
    Channels found = ranges.profile(buffer).channels();
    Channels channels = found.count() > 1 ? found : usual;
    List<Layer> writers = ranges.writers(buffer);
    int[] parts = new int[buffer.elements()];
    for (int part = 1; part < writers.size() && writers.size() <= MOST_PARTS; part++) {
      for (int element : Walk.elements(writers.get(part).store(), writers.get(part).parallel())) {
        parts[element] = part;
      }
    }
    Encoding declared = buffer.declared();
    return new ErrorMeter(
        ranges.sizes(buffer),
        element -> (long) parts[element] * channels.count() + channels.channelOf(element),
        buffer.isDeclaredBytes() && declared != null ? FEWEST_STEPS * declared.scale(0) : 0,
        false);
  }

  public void add(int sample, Reals actual, Reals expected) {
    for (int element = 0; element < byElement.length; element++) {
      add(sample, element, actual.at(element), expected.at(element));
    }
  }

  public void add(int sample, int element, double actual, double expected) {
    Group group = byElement[element];
    double error = actual == expected ? 0 : discrete ? 1 : Math.abs(actual - expected);
    group.expected.accept(expected);
    group.squares += error * error;
    if (!(error <= group.largest) && !Double.isNaN(group.largest)) {
      group.largest = error;
      group.sample = sample;
    }
  }

  public OutputError error() {
    Group all = new Group();
    groups.forEach(group -> all.expected.combine(group.expected));
    long count = all.expected.getCount();
    double whole = count < ENOUGH || isFlat(all) ? Math.max(all.range(), all.peak()) : all.range();
    for (Group group : groups) {
      double range = discrete ? 1 : Math.max(leastRange, range(group, whole));
      all.squares += group.squares / range / range;
      if (!(group.largest / range <= all.largest) && !Double.isNaN(all.largest)) {
        all.largest = group.largest / range;
        all.sample = group.sample;
      }
    }
    double meanSquare = all.squares / (double) count;
    return discrete
        ? new OutputError(meanSquare, meanSquare, all.sample, count)
        : new OutputError(all.largest, Math.sqrt(meanSquare), all.sample, count);
  }

  /** A group's own range, unless its values are too few or too near 0 to show it. */
  private static double range(Group group, double whole) {
    double size = group.size == 0 ? whole : Math.max(group.size, group.peak());
    double range = group.range();
    if (group.expected.getCount() < ENOUGH || isFlat(group)) {
      range = Math.max(range, whole == 0 ? size : Math.min(2 * size, whole));
    } else if (group.peak() <= 2 * range) {
      range = Math.max(range, Math.min(size, whole) * LEAST_SHARE_OF_SIZE);
    }
    return range == 0 ? 1 : range;
  }

  private static boolean isFlat(Group group) {
    return group.range() <= 8 * Math.ulp((float) group.peak());
  }
}
