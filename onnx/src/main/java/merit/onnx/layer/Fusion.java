package merit.onnx.layer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import merit.ref.kernel.Limits;
import merit.ref.tensor.Shapes;
import org.jspecify.annotations.Nullable;

/** Joins a layer to the layers that write its input, so that the tensor between them vanishes. */
public final class Fusion {
  // A pool's window turns parallel points into serial ones, and enough must stay to fill the TAUs.
  private static final int LARGEST_WINDOW = 16;
  private static final int FEWEST_POOLED_POINTS = 256;
  private static final int FEWEST_OUTPUTS_PER_WEIGHT = 8;

  /** Few enough that a kernel of the costliest steps stays within the instruction limit. */
  private static final int MOST_STEPS = 6;

  private Fusion() {}

  /** The layers that the outputs need, fused and simplified, in an order that can run. */
  public static List<Layer> fuse(List<Layer> layers, Set<Buffer> outputs) {
    List<Layer> needed = needed(layers, outputs);
    Map<Buffer, Integer> uses = new HashMap<>();
    outputs.forEach(output -> uses.put(output, 1));
    needed.forEach(l -> l.reads().forEach(read -> uses.merge(read.buffer(), 1, Integer::sum)));

    List<Layer> fused = new ArrayList<>();
    for (Layer layer : needed) {
      if (!absorb(fused, layer, uses) && !absorb(fused, commuted(layer), uses)) {
        fused.add(Folding.fold(layer));
      }
    }
    return fused.stream().map(Coalescing::coalesce).toList();
  }

  /** Joins a layer to every writer of its first read, or else to none. */
  private static boolean absorb(List<Layer> fused, Layer layer, Map<Buffer, Integer> uses) {
    Buffer between = layer.read().buffer();
    List<Layer> writers = fused.stream().filter(l -> l.store().buffer() == between).toList();
    if (writers.isEmpty() || uses.getOrDefault(between, 0) != 1) {
      return false;
    }
    List<Layer> joined =
        writers.stream()
            .map(writer -> join(writer, layer))
            .filter(Objects::nonNull)
            .map(Folding::fold)
            .filter(Fusion::fits)
            .toList();
    if (joined.size() < writers.size()) {
      return false;
    }
    fused.removeAll(writers);
    fused.addAll(joined);
    return true;
  }

  /** A sum or product of two tensors the other way round, and any other layer as it is. */
  private static Layer commuted(Layer layer) {
    LayerStep only = layer.steps().size() == 1 ? layer.steps().get(0) : null;
    if (only instanceof LayerStep.Multiply
        || (only instanceof LayerStep.Add add && !add.subtracts())) {
      List<LayerStep> steps = List.of(only.map(unused -> layer.read()));
      return new Layer(
          layer.origins(), layer.parallel(), layer.reads().get(1), steps, layer.store());
    }
    return layer;
  }

  private static List<Layer> needed(List<Layer> layers, Set<Buffer> outputs) {
    Set<Buffer> wanted = new HashSet<>(outputs);
    List<Layer> needed = new ArrayList<>();
    for (int place = layers.size() - 1; place >= 0; place--) {
      Layer layer = layers.get(place);
      if (wanted.contains(layer.store().buffer())) {
        needed.add(0, layer);
        layer.reads().forEach(read -> wanted.add(read.buffer()));
      }
    }
    return needed;
  }

  private static @Nullable Layer join(Layer writer, Layer reader) {
    Layer aligned = Splitting.storeAs(writer, reader.read().view());
    LayerStep first = reader.steps().isEmpty() ? null : reader.steps().get(0);
    if (aligned == null || reader.read().leaves()) {
      return null;
    } else if (first instanceof LayerStep.Pool pool) {
      return pool(aligned, reader, pool);
    }
    boolean pointwise =
        reader.steps().stream()
                .noneMatch(s -> s instanceof LayerStep.Dot || s instanceof LayerStep.Pool)
            && reader.read().isPlain()
            && reader.read().indices().containsAll(reader.parallel());
    if (!pointwise) {
      return null;
    }
    Map<LayerIndex, Subscript> values = solve(reader.read(), aligned.store());
    return chain(aligned, reader.map(aligned.parallel(), access -> access.substitute(values)));
  }

  /** The writer's points become the pool's windows. Overlapping ones would be computed twice. */
  private static @Nullable Layer pool(Layer writer, Layer reader, LayerStep.Pool pool) {
    long window = Shapes.elements(LayerIndex.extents(pool.loops()));
    long points = Shapes.elements(LayerIndex.extents(reader.parallel()));
    if (!writer.store().isPlain()
        || writer.steps().stream().anyMatch(LayerStep.Pool.class::isInstance)
        || window > LARGEST_WINDOW
        || points < FEWEST_POOLED_POINTS
        || points * window > writer.store().buffer().elements()) {
      return null;
    }
    Map<LayerIndex, Subscript> values = solve(writer.store(), reader.read());
    Layer pooled =
        chain(writer.map(reader.parallel(), access -> access.substitute(values)), reader);
    return sharesWeights(pooled) ? pooled : null;
  }

  /** If too few outputs share a weight, it may be fetched again for each place in the window. */
  private static boolean sharesWeights(Layer layer) {
    if (!(layer.steps().get(0) instanceof LayerStep.Dot dot)) {
      return true;
    }
    List<LayerIndex> sharing = new ArrayList<>(layer.parallel());
    sharing.removeAll(dot.operand().indices());
    return Shapes.elements(LayerIndex.extents(sharing)) >= FEWEST_OUTPUTS_PER_WEIGHT;
  }

  /** The values of a plain access's indices at which it touches what the other access does. */
  private static Map<LayerIndex, Subscript> solve(BufferAccess plain, BufferAccess other) {
    Map<LayerIndex, Subscript> values = new HashMap<>();
    for (int axis = 0; axis < plain.view().rank(); axis++) {
      LayerIndex walker = plain.subscripts().get(axis).walker(plain.view().length(axis));
      if (walker != null) {
        values.put(walker, other.subscripts().get(axis));
      }
    }
    return values;
  }

  private static Layer chain(Layer first, Layer second) {
    return new Layer(
        Stream.concat(first.origins().stream(), second.origins().stream()).distinct().toList(),
        second.parallel(),
        first.read(),
        Stream.concat(first.steps().stream(), second.steps().stream()).toList(),
        second.store());
  }

  private static boolean fits(Layer fused) {
    Layer layer = Coalescing.coalesce(fused);
    List<LayerStep> steps = layer.steps();
    return layer.parallel().size() <= Limits.PARALLEL_INDICES
        && steps.stream().mapToInt(step -> step.loops().size()).sum() <= Limits.FOR_INDICES
        && layer.reads().stream().filter(read -> !read.isLiteral()).count() <= Limits.READS
        && layer.reads().stream().allMatch(read -> read.view().rank() <= Limits.RANK)
        && steps.stream().filter(LayerStep.Curve.class::isInstance).count() <= 1
        && steps.size() <= MOST_STEPS;
  }
}
