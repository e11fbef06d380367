package merit.onnx.layer;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import merit.compiler.network.Origin;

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

  Layer withSteps(List<LayerStep> newSteps) {
    return new Layer(origins, parallel, read, newSteps, store);
  }

  Layer map(List<LayerIndex> newParallel, UnaryOperator<BufferAccess> change) {
    List<LayerStep> changed = steps.stream().map(step -> step.map(change)).toList();
    return new Layer(origins, newParallel, change.apply(read), changed, change.apply(store));
  }
}
