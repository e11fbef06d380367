package merit.onnx.layer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import merit.compiler.network.Origin;
import org.jspecify.annotations.Nullable;

/**
 * One kernel in real numbers: at each parallel point a value is read, passes through the steps and
 * is stored. Every operator lowers to this form, so fusion and quantisation know no operators.
 *
 * @param origins the nodes of the model that this layer computes
 */
public record Layer(
    List<Origin> origins,
    List<LayerIndex> parallel,
    BufferAccess read,
    List<LayerStep> steps,
    BufferAccess store) {

  public Layer {
    origins = List.copyOf(origins);
    parallel = LayerIndex.moving(parallel);
    steps = List.copyOf(steps);
  }

  public List<BufferAccess> reads() {
    return Stream.concat(Stream.of(read), steps.stream().map(LayerStep::operand))
        .filter(Objects::nonNull)
        .toList();
  }

  /** The points at which the value exists before any pool: the parallel ones, then the pool's. */
  public List<LayerIndex> points() {
    Stream<LayerIndex> pooled =
        steps.stream().filter(LayerStep.Pool.class::isInstance).flatMap(s -> s.loops().stream());
    return Stream.concat(parallel.stream(), pooled).toList();
  }

  /** The reads, and then the store. */
  public List<BufferAccess> accesses() {
    return Stream.concat(reads().stream(), Stream.of(store)).toList();
  }

  public LayerStep.@Nullable Dot dot() {
    return !steps.isEmpty() && steps.get(0) instanceof LayerStep.Dot dot ? dot : null;
  }

  /** Whether the first step takes the largest of what is read. */
  public boolean startsWithMax() {
    return !steps.isEmpty()
        && steps.get(0) instanceof LayerStep.Pool pool
        && pool.kind() == LayerStep.Reduction.MAX;
  }

  /** Whether each value that is stored is one of those that are read. */
  public boolean onlyMoves() {
    return steps.isEmpty() || (steps.size() == 1 && startsWithMax());
  }

  /** The parallel indices, and then those of each loop from the outermost. */
  public List<List<LayerIndex>> levels() {
    List<List<LayerIndex>> levels = new ArrayList<>(List.of(parallel));
    steps.stream()
        .map(LayerStep::loops)
        .filter(loops -> !loops.isEmpty())
        .forEach(loops -> levels.add(1, loops));
    return levels;
  }

  /** The layers that some buffers depend on, in their order. */
  public static List<Layer> needed(List<Layer> layers, Collection<Buffer> outputs) {
    Set<Buffer> wanted = new HashSet<>(outputs);
    List<Layer> needed = new ArrayList<>();
    for (int place = layers.size() - 1; place >= 0; place--) {
      Layer layer = layers.get(place);
      if (wanted.contains(layer.store.buffer())) {
        needed.add(0, layer);
        layer.reads().forEach(read -> wanted.add(read.buffer()));
      }
    }
    return needed;
  }

  public Layer map(UnaryOperator<BufferAccess> change) {
    return map(parallel, change);
  }

  /** Changes the list of indices of each level. */
  Layer mapLevels(UnaryOperator<List<LayerIndex>> change) {
    List<LayerStep> changed =
        steps.stream().map(s -> s.withLoops(change.apply(s.loops()))).toList();
    return new Layer(origins, change.apply(parallel), read, changed, store);
  }

  public Layer withSteps(List<LayerStep> newSteps) {
    return new Layer(origins, parallel, read, newSteps, store);
  }

  Layer map(List<LayerIndex> newParallel, UnaryOperator<BufferAccess> change) {
    List<LayerStep> changed = steps.stream().map(step -> step.map(change)).toList();
    return new Layer(origins, newParallel, change.apply(read), changed, change.apply(store));
  }
}
