package merit.explore;

import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The cost model's view of all applications on one build.
 *
 * @param cycles for each application; empty if one cannot run
 * @param paced the cycles in which each bottleneck sets the pace
 * @param refusal why one cannot run, or empty
 */
public record Prediction(List<Long> cycles, Map<Bottleneck, Long> paced, String refusal) {
  public boolean runs() {
    return refusal.isEmpty();
  }

  public long total() {
    return cycles.stream().mapToLong(one -> one).sum();
  }

  public double share(Bottleneck bottleneck) {
    return (double) paced.getOrDefault(bottleneck, 0L) / Math.max(1, total());
  }

  public Bottleneck bottleneck() {
    return Collections.max(
        List.of(Bottleneck.values()), (one, other) -> Double.compare(share(one), share(other)));
  }
}
