package merit.compiler.bank;

import java.util.List;
import java.util.Optional;

/**
 * Where a footprint's words lie in the banks.
 *
 * @param pitches buffer words per coordinate of each dimension; what exceeds the box is padding
 * @param laneStrides the paper's c: the buffer words that each lane bit adds
 */
public record BankLayout(
    List<Integer> pitches, int words, BankHash hash, List<Integer> laneStrides) {
  /** A lane bit moves this far along one dimension. A step of 0 broadcasts. */
  public record LaneStep(int dim, int step) {}

  /** The smallest layout of at most {@code capacity} words that the butterfly routes, if any. */
  public static Optional<BankLayout> find(
      int[] lengths, List<LaneStep> lanes, int maxHash, int capacity) {
    PitchSearch search = new PitchSearch(lengths, lanes, capacity);
    for (int k = 0; k <= maxHash; k++) {
      search.run(new BankHash(lanes.size(), k));
    }
    return search.best();
  }
}
