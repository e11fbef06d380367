package merit.onnx.fixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.ref.tensor.ElementType;

/** Gives every tensor its encoding: the model's own, or one that suits its range. */
public final class Encodings {
  /** A channel with a scale of its own gets this much more room, since less data has shown it. */
  private static final double CHANNEL_HEADROOM = 8;

  private static final double BYTE_CHANNEL_HEADROOM = 2;

  /** A tensor takes a coarser scale that saves a shift, if that leaves no bits but zeros unused. */
  private static final double MOST_COARSENING = 4;

  /** How much further than its own values a part may reach, so that a concatenation is no copy. */
  private static final double PART_COARSENING = 32;

  private static final double BYTE_PART_COARSENING = 2;

  private record Use(Layer layer, BufferAccess read) {}

  private final Ranges ranges;
  private final Types types;
  private final Format format;
  private final Map<Buffer, List<Use>> uses = new HashMap<>();

  private final Map<Buffer, Encoding> chosen = new HashMap<>();

  public Encodings(Ranges ranges, Types types) {
    this.ranges = ranges;
    this.types = types;
    format = ranges.observations().format();
    for (Layer layer : ranges.observations().layers()) {

      for (BufferAccess read : layer.reads()) {
        uses.computeIfAbsent(read.buffer(), unused -> new ArrayList<>()).add(new Use(layer, read));
      }
    }
  }

  /** It is final once all the buffer's writers have been written. */
  public Encoding of(Buffer buffer) {
    Encoding encoding = chosen.getOrDefault(buffer, buffer.declared());
    if (encoding == null) {
      encoding = choose(buffer);
      chosen.put(buffer, encoding);
    }
    return encoding;
  }

  /** The nearest that 16 bits with one binary point come to a buffer's encoding. */
  public Encoding plain(Buffer buffer) {
    double headroom = buffer.isDeclaredBytes() ? 1 : Format.STORE_HEADROOM;
    double scale = Format.scale(ranges.profile(buffer).top() * headroom, Short.SIZE);
    return Encoding.uniform(ElementType.INT16, scale, 0);
  }

  /** Hears the scale in which a writer has its result, and follows it where nothing is lost. */
  void offer(Buffer buffer, Term result) {
    Encoding own = of(buffer);
    double factor = result.scale().max() / own.scale(0);
    if (buffer.declared() == null
        && own.type() == ElementType.INT16
        && own.isBinary()
        && result.isBinary()
        && !result.isByte()
        && factor > 1
        && (factor <= MOST_COARSENING || !format.isWide())) {
      chosen.put(buffer, Encoding.uniform(own.type(), result.scale().max(), 0));
    }
  }

  private Encoding choose(Buffer buffer) {
    ElementType type = types.of(buffer);
    Profile profile = ranges.profile(buffer);
    List<Use> readers = uses.getOrDefault(buffer, List.of());
    // A tensor must also hold what it is padded with.
    DoubleSummaryStatistics pads =
        DoubleStream.concat(
                DoubleStream.of(0), readers.stream().mapToDouble(use -> Ranges.padding(use.read)))
            .summaryStatistics();
    double top = Math.max(profile.top(), Math.max(-pads.getMin(), pads.getMax()));
    boolean apart =
        format.isWide()
            && profile.isUnlike()
            && readers.stream().allMatch(use -> follows(use, profile));
    double headroom = type.bytes() == 1 ? BYTE_CHANNEL_HEADROOM : CHANNEL_HEADROOM;
    List<Layer> sources = ranges.writers(buffer);
    Optional<Encoding> ofWhole =
        apart || pads.getMin() != pads.getMax() ? Optional.empty() : ofWhole(buffer, readers);
    if (ofWhole.isPresent()) {
      return ofWhole.get();
    }
    if (!apart && pads.getMin() == pads.getMax() && sources.size() == 1 && keeps(sources.get(0))) {
      return of(sources.get(0).read().buffer());
    }
    Channels channels = apart ? profile.channels() : Channels.NONE;
    double[] peaks = new double[channels.count()];
    Arrays.setAll(peaks, c -> apart ? Math.min(top, profile.peak(c) * headroom) : top);
    if (type.bytes() == 1) {
      return bytes(buffer, channels, peaks, pads);
    }
    // Sums end in a rescale anyway, so their tensors can use all their codes.
    boolean free =
        format.isWide()
            && top > 0
            && !types.isPort(buffer)
            && ranges.writers(buffer).stream().allMatch(writer -> writer.dot() != null);
    DoubleUnaryOperator scale = peak -> Format.scale(peak * Format.STORE_HEADROOM, Short.SIZE);
    if (type == ElementType.INT32) {
      scale = peak -> Format.scale(peak * format.guard(), format.bits());
    } else if (free) {
      scale = peak -> peak * Format.STORE_HEADROOM / type.max();
    }
    return new Encoding(
        type, channels, Arrays.stream(peaks).map(scale).toArray(), new double[peaks.length]);
  }

  /** A part of a concatenation that has the encoding of the whole can be stored in its place. */
  private Optional<Encoding> ofWhole(Buffer part, List<Use> readers) {
    double most = types.holdsBytes(part) ? BYTE_PART_COARSENING : PART_COARSENING;
    return readers.stream()
        .filter(use -> use.layer.steps().isEmpty() && !types.isPort(part))
        .filter(use -> LayerIndex.points(use.layer.parallel()) == part.elements())
        .map(use -> use.layer.store().buffer())
        .filter(whole -> ranges.writers(whole).size() > 1 && types.of(whole) == types.of(part))
        .filter(whole -> whole.declared() == null)
        .map(this::of)
        .filter(whole -> whole.isUniform() && whole.reach(0) <= most * ranges.profile(part).top())
        .findFirst();
  }

  /** The 256 codes cover the values that were seen, and one of them is exactly 0. */
  private Encoding bytes(
      Buffer buffer, Channels channels, double[] peaks, DoubleSummaryStatistics pads) {
    Observations.Seen seen = ranges.observations().seen(buffer);
    ElementType type = types.of(buffer);
    double top = Arrays.stream(peaks).max().orElseThrow();
    double low = Math.min(pads.getMin(), seen.span.low);
    double high = Math.max(pads.getMax(), seen.span.high);
    if (channels.count() > 1) {
      low = low < 0 ? -top : 0;
      high = top;
    } else if (seen.whole && low == 0 && high <= type.max() && 2 * high > type.max()) {
      return Encoding.whole(type);
    }
    double scale = (high > low ? high - low : 1) / (type.max() - type.min());
    double[] zeros = new double[peaks.length];
    Arrays.fill(zeros, type.min() + Math.rint(-low / scale));
    double[] scales = Arrays.stream(peaks).map(p -> top == 0 ? scale : scale * p / top).toArray();
    return new Encoding(type, channels, scales, zeros);
  }

  /** Whether a layer can pass its input's codes on as they are. */
  private boolean keeps(Layer layer) {
    Buffer source = layer.read().buffer();
    Buffer stored = layer.store().buffer();
    return layer.onlyMoves()
        && !source.isConstant()
        && !types.isPort(stored)
        && types.of(source) == types.of(stored)
        && of(source).isUniform()
        && MOST_COARSENING * ranges.profile(stored).top() >= ranges.profile(source).top();
  }

  /** Whether a reader can deal with a scale for each channel at no great cost. */
  private static boolean follows(Use use, Profile profile) {
    Field scales = profile.along(use.read);
    LayerStep.Dot dot = use.layer.dot();
    if (use.read.leaves() && use.read.border().value() != 0) {
      return Ranges.padding(use.read) == 0 && use.layer.parallel().containsAll(scales.indices());
    }
    return dot == null
        || !dot.operand().view().isConstant()
        || !use.read.equals(use.layer.read())
        || Filters.canAbsorb(dot, scales);
  }
}
