package merit.verif.bench;

import java.util.function.Function;
import java.util.function.ToLongFunction;
import merit.ref.contract.BuildConfig;
import merit.verif.sim.MemoryModel;
import org.jspecify.annotations.Nullable;

/**
 * One workload on one build. Counts are sums over its layers, per image where some are batched.
 *
 * @param bound the utilization that moving each word once at the memory's peak would allow
 * @param descriptorBytes the largest of the layers'
 */
public record Row(
    String workload,
    int taus,
    double utilization,
    @Nullable Double paper,
    double bound,
    long operations,
    long cycles,
    long predictedCycles,
    long dramReadBytes,
    long dramWriteBytes,
    int descriptorBytes,
    double macUtilization,
    long moveCycles,
    long issueCycles) {
  /**
   * The cycles, over the larger of the times to move the data once and to issue the instructions.
   */
  public double overBounds() {
    return (double) cycles / (double) Math.max(moveCycles, issueCycles);
  }

  /** The bound as a share of the build's MACs. */
  public double macBound() {
    return bound * macUtilization / utilization;
  }

  static Row of(
      Workload workload,
      BuildConfig build,
      MemoryModel memory,
      Function<BenchLayer, LayerResult> results) {
    ToLongFunction<ToLongFunction<LayerResult>> total =
        count ->
            Math.round(
                workload.parts().stream()
                    .mapToDouble(p -> p.times() * count.applyAsLong(results.apply(p.layer())))
                    .sum());
    long operations = total.applyAsLong(LayerResult::operations);
    long cycles = total.applyAsLong(LayerResult::cycles);
    double leastCycles = (double) operations / build.alus();
    double movingCycles =
        total.applyAsLong(LayerResult::tensorWords) / memory.peakWordsPerCycle(build);
    return new Row(
        workload.name(),
        build.taus(),
        leastCycles / cycles,
        workload.paper().isPresent() ? workload.paper().getAsDouble() : null,
        Math.min(build.terms(), leastCycles / movingCycles),
        operations,
        cycles,
        total.applyAsLong(LayerResult::predictedCycles),
        total.applyAsLong(LayerResult::dramReadBytes),
        total.applyAsLong(LayerResult::dramWriteBytes),
        workload.parts().stream()
            .mapToInt(p -> results.apply(p.layer()).descriptorBytes())
            .max()
            .orElseThrow(),
        leastCycles / cycles / build.terms(),
        Math.round(movingCycles),
        total.applyAsLong(LayerResult::issueCycles));
  }
}
