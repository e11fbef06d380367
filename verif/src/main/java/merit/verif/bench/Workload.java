package merit.verif.bench;

import java.util.List;
import java.util.OptionalDouble;

/**
 * One row of the benchmark table.
 *
 * @param paper the paper's utilization, if it has this row
 */
public record Workload(String name, OptionalDouble paper, List<Part> parts) {
  /** A layer, and how often one image needs it: a batched layer counts as a fraction. */
  public record Part(BenchLayer layer, double times) {}
}
