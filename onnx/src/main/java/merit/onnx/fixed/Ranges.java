package merit.onnx.fixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;
import merit.onnx.layer.Layer;
import merit.onnx.layer.View;
import merit.onnx.layer.Walk;
import merit.ref.BadInputException;

/**
 * The sizes to expect in every tensor, channel by channel. A few samples say little about one
 * channel, so a channel counts as small only if its weights make it small too.
 */
public final class Ranges {
  /** A sum seldom comes near its bound, but a dead channel may wake up to this share of it. */
  private static final double LEAST_SHARE_OF_BOUND = 1.0 / 64;

  private final Observations seen;
  private final Map<Buffer, Profile> profiles = new HashMap<>();
  private final Map<Buffer, float[]> sizes = new HashMap<>();
  private final Map<Buffer, List<Layer>> writers = new HashMap<>();
  private final Map<Buffer, Boolean> certain = new HashMap<>();
  private final Map<Buffer, List<Channels>> axes = new HashMap<>();
  private final IdentityHashMap<Layer, Stages> stages = new IdentityHashMap<>();

  /** The inputs in {@code byChannel} are told apart along an axis; others have one range. */
  public Ranges(Observations seen, List<View> byChannel) {
    this.seen = seen;
    for (View input : byChannel) {
      axes.put(input.buffer(), Channels.all(input));
      sizes.put(input.buffer(), seen.seen(input.buffer()).peaks);
    }
    for (Layer layer : seen.layers()) {
      Stages known = new Stages(layer, seen, this);
      stages.put(layer, known);
      estimate(layer, known);
      writers.computeIfAbsent(layer.store().buffer(), unused -> new ArrayList<>()).add(layer);
    }
  }

  /** Whether an input's channels differ so much that one scale may not do for them all. */
  public static boolean isUnlike(Observations seen, View input) {
    return input.buffer().declared() == null
        && Profile.of(Channels.all(input), seen.seen(input.buffer()).peaks).isUnlike();
  }

  public Profile profile(Buffer buffer) {
    Encoding declared = buffer.declared();
    return profiles.computeIfAbsent(
        buffer,
        unused ->
            declared != null && declared.isBytes()
                ? Profile.of(declared)
                : Profile.of(axes.getOrDefault(buffer, List.of()), sizes(buffer)));
  }

  /** The layers that store a tensor's parts. */
  public List<Layer> writers(Buffer buffer) {
    return writers.getOrDefault(buffer, List.of());
  }

  /** The magnitude to expect of each element. */
  public float[] sizes(Buffer buffer) {
    return sizes.computeIfAbsent(
        buffer,
        input -> {
          float[] all = new float[input.elements()];
          Arrays.fill(all, (float) seen.seen(input).span.peak());
          return all;
        });
  }

  /**
   * Refuses an output that is a small ripple on a large level, which would come out flat. A few
   * values may lie close by chance, and a level that differs only in float32's last bits is flat.
   */
  public void requireResolved(String name, Buffer output) {
    Observations.Span span = seen.seen(output).span;
    double range = span.high - span.low;
    if (output.declared() == null
        && (long) output.elements() * seen.samples() >= 100
        && range > 8 * Math.ulp((float) span.peak())
        && range < 100 * Format.scale(span.peak() * Format.STORE_HEADROOM, Short.SIZE)) {
      throw new BadInputException(
          ("output '%s' varies only from %s to %s, which 16 bits cannot resolve to 1 %%; subtract"
                  + " that level from the data, or calibrate on data that varies more")
              .formatted(name, (float) span.low, (float) span.high));
    }
  }

  /** Whether a tensor's range follows from the model, whatever the calibration data was. */
  boolean isCertain(Buffer buffer) {
    return buffer.isConstant() || buffer.isDeclaredBytes() || certain.getOrDefault(buffer, false);
  }

  Observations observations() {
    return seen;
  }

  Stages stages(Layer layer) {
    return Objects.requireNonNull(stages.get(layer));
  }

  /** The largest magnitude that each point of a read may give. */
  Field bound(BufferAccess read) {
    if (read.view().isConstant()) {
      return Field.of(read).abs();
    }
    return profile(read.buffer()).along(read).atLeast(Field.of(Math.abs(padding(read))));
  }

  /** The finite value that a read gives outside its tensor, or else 0. */
  static double padding(BufferAccess read) {
    return read.leaves() && Double.isFinite(read.border().value()) ? read.border().value() : 0;
  }

  /** The bound has the right shape, and the samples give it its size. */
  private void estimate(Layer layer, Stages known) {
    Buffer buffer = layer.store().buffer();
    float[] observed = seen.seen(buffer).peaks;
    int[] elements = Walk.elements(layer.store(), layer.parallel());
    certain.merge(buffer, known.isCertain(), Boolean::logicalAnd);
    double peak = known.noise();
    for (int element : elements) {
      peak = Math.max(peak, observed[element]);
    }
    Field bound = known.bound(layer.steps().size());
    double share = bound.max() == 0 ? 0 : Math.max(peak / bound.max(), LEAST_SHARE_OF_BOUND);
    Field expected =
        known.isCertain()
            ? bound
            : bound.times(share).atMost(Math.max(peak, seen.seen(buffer).span.peak()));
    double[] values = expected.along(layer.parallel());
    float[] all = sizes.computeIfAbsent(buffer, unused -> new float[observed.length]);
    for (int point = 0; point < elements.length; point++) {
      all[elements[point]] = (float) Math.max(values[point], observed[elements[point]]);
    }
    axes.putIfAbsent(buffer, Channels.all(layer.store().view()));
  }
}
