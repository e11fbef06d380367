package merit.compiler.onnx.layer;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * One kernel in real numbers: at each parallel point a value is read, passes through the steps and
 * is stored. Every operator lowers to this form, so fusion and quantisation know no operators.
 *
 * @param origins the nodes of the model that this layer computes
 */
public record Layer(
    List<Origin> origins, List<Index> parallel, Access read, List<Step> steps, Access store) {

  /** A node of the model. */
  public record Origin(String name, String operator) {
    @Override
    public String toString() {
      return name + " (" + operator + ")";
    }
  }

  public Layer {
    origins = List.copyOf(origins);
    parallel = Index.moving(parallel);
    steps = List.copyOf(steps);
  }

  public List<Access> reads() {
    return Stream.concat(Stream.of(read), steps.stream().map(Step::operand))
        .filter(Objects::nonNull)
        .toList();
  }

  /** The points at which the value exists before any pool: the parallel ones, then the pool's. */
  public List<Index> points() {
    Stream<Index> pooled =
        steps.stream().filter(Step.Pool.class::isInstance).flatMap(s -> s.loops().stream());
    return Stream.concat(parallel.stream(), pooled).toList();
  }

  Layer withSteps(List<Step> newSteps) {
    return new Layer(origins, parallel, read, newSteps, store);
  }

  Layer map(List<Index> newParallel, UnaryOperator<Access> change) {
    List<Step> changed = steps.stream().map(step -> step.map(change)).toList();
    return new Layer(origins, newParallel, change.apply(read), changed, change.apply(store));
  }
}
