package merit.onnx.layer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import merit.ref.tensor.Shapes;
import org.jspecify.annotations.Nullable;

/** Joins a layer to the layers that write its input, so that the tensor between them vanishes. */
public final class Fusion {
  // A pool's window turns parallel points into serial ones, and enough must stay to fill the TAUs.
  private static final int LARGEST_WINDOW = 16;
  private static final int FEWEST_POOLED_POINTS = 256;
  private static final int FEWEST_OUTPUTS_PER_WEIGHT = 8;

  private Fusion() {}

  /** The layers that the outputs need, fused and simplified, in an order that can run. */
  public static List<Layer> fuse(List<Layer> layers, Set<Buffer> outputs, Target target) {
    List<Layer> needed = Layer.needed(Inlining.inline(layers), outputs);
    Map<Buffer, Integer> uses = new HashMap<>();
    outputs.forEach(output -> uses.put(output, 1));
    needed.forEach(l -> l.reads().forEach(read -> uses.merge(read.buffer(), 1, Integer::sum)));

    List<Layer> fused = new ArrayList<>();
    for (Layer layer : needed) {
      if (!absorb(fused, layer, uses, target) && !absorb(fused, commuted(layer), uses, target)) {
        fused.add(Folding.fold(layer));
      }
    }
    return fused;
  }

  /** Joins a layer to every writer of its first read, or else to none. */
  private static boolean absorb(
      List<Layer> fused, Layer layer, Map<Buffer, Integer> uses, Target target) {
    Buffer between = layer.read().buffer();
    // The model rounds there, so only a copy or a maximum that rounds alike can take its place.
    Encoding declared = between.declared();
    if (declared != null
        && !(layer.onlyMoves()
            && declared.isUniform()
            && declared.equals(layer.store().buffer().declared()))) {
      return false;
    }
    List<Layer> writers = fused.stream().filter(l -> l.store().buffer() == between).toList();
    if (writers.isEmpty() || uses.getOrDefault(between, 0) != 1) {
      return false;
    }
    List<Layer> joined =
        writers.stream()
            .map(writer -> join(writer, layer))
            .filter(Objects::nonNull)
            .map(Folding::fold)
            .filter(candidate -> Budget.fits(candidate, target))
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
        || only instanceof LayerStep.Extreme
        || (only instanceof LayerStep.Add add && !add.subtracts())) {
      List<LayerStep> steps = List.of(only.map(unused -> layer.read()));
      return new Layer(
          layer.origins(), layer.parallel(), layer.reads().get(1), steps, layer.store());
    }
    return layer;
  }

  private static @Nullable Layer join(Layer writer, Layer reader) {
    Layer aligned = Splitting.through(writer, writer.store(), reader.read().view());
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
    Map<LayerIndex, Subscript> values = reader.read().solve(aligned.store());
    return chain(aligned, reader.map(aligned.parallel(), access -> access.substitute(values)));
  }

  /** The writer's points become the pool's windows. Overlapping ones would be computed twice. */
  private static @Nullable Layer pool(Layer writer, Layer reader, LayerStep.Pool pool) {
    long window = Shapes.elements(LayerIndex.extents(pool.loops()));
    long points = Shapes.elements(LayerIndex.extents(reader.parallel()));
    if (!writer.store().isPlain()
        || Budget.pools(writer)
        || pool.kind().givesPlace()
        || window > LARGEST_WINDOW
        || points < FEWEST_POOLED_POINTS
        || points * window > writer.store().buffer().elements()) {
      return null;
    }
    Map<LayerIndex, Subscript> values = writer.store().solve(reader.read());
    Layer pooled =
        chain(writer.map(reader.parallel(), access -> access.substitute(values)), reader);
    return sharesWeights(pooled) ? pooled : null;
  }

  /** If too few outputs share a weight, it may be fetched again for each place in the window. */
  private static boolean sharesWeights(Layer layer) {
    LayerStep.Dot dot = layer.dot();
    if (dot == null) {
      return true;
    }
    List<LayerIndex> sharing = new ArrayList<>(layer.parallel());
    sharing.removeAll(dot.operand().indices());
    return Shapes.elements(LayerIndex.extents(sharing)) >= FEWEST_OUTPUTS_PER_WEIGHT;
  }

  private static Layer chain(Layer first, Layer second) {
    return new Layer(
        Stream.concat(first.origins().stream(), second.origins().stream()).distinct().toList(),
        second.parallel(),
        first.read(),
        Stream.concat(first.steps().stream(), second.steps().stream()).toList(),
        second.store());
  }
}
