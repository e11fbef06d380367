package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/**
 * Orders a long dense sum over a window by blocks of channels, each with the whole window. A tile
 * of the sum then uses each input for all its taps. With the window outermost, it would be one tap.
 */
public final class ChannelBlocks {
  /** With so many filters in a buffer, one warp's are in use while the next one's arrive. */
  private static final int FILTERS_HELD = 16;

  private ChannelBlocks() {}

  /** The most terms of a sum that one tile holds well. */
  static long longestWhole(BuildConfig build) {
    return (long) Short.BYTES * Math.min(build.readWords(0), build.readWords(1)) / FILTERS_HELD;
  }

  /** What else {@link #of} reads of a build. */
  static List<Integer> traits(BuildConfig build) {
    return build.isDense()
        ? List.of(build.terms(), build.lineBytes(), build.get(Feature.FOR_INDICES))
        : List.of();
  }

  /** The layer reads bytes, and has its loops in the order of memory. */
  public static Layer of(Layer layer, BuildConfig build) {
    LayerStep.Dot dot = layer.dot();
    if (!build.isDense()
        || dot == null
        || !dot.operand().view().isConstant()
        || dot.loops().size() < 2) {
      return layer;
    }
    List<LayerIndex> window = dot.loops().subList(0, dot.loops().size() - 1);
    LayerIndex channel = dot.loops().get(window.size());
    long longest = longestWhole(build);
    if (LayerIndex.points(dot.loops()) <= longest || layer.read().flat().stride(channel) != 1) {
      return layer;
    }
    OptionalInt size =
        IntStream.iterate(
                build.terms(), terms -> terms < channel.extent(), terms -> terms + build.terms())
            .filter(terms -> channel.extent() % terms == 0 && terms >= 2 * build.lineBytes())
            .filter(terms -> 3L * terms * LayerIndex.points(window) <= longest)
            .max();
    if (size.isEmpty() || window.size() + 3 > build.get(Feature.FOR_INDICES)) {
      return layer;
    }
    LayerIndex block = new LayerIndex("block", channel.extent() / size.getAsInt());
    LayerIndex inside = new LayerIndex(channel.name(), size.getAsInt());
    Subscript both = Subscript.ZERO.plus(block, inside.extent()).plus(inside, 1);
    List<LayerIndex> loops = new ArrayList<>(window);
    loops.add(0, block);
    loops.add(inside);
    Layer blocked =
        layer
            .map(access -> access.substitute(Map.of(channel, both)))
            .mapLevels(level -> level.equals(dot.loops()) ? loops : level);
    return Coalescing.excess(blocked) == null ? blocked : layer;
  }
}
