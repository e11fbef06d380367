package merit.compiler.bank;

import java.util.List;
import java.util.Optional;

/**
 * Where a footprint's bytes lie in the banks.
 *
 * @param pitches buffer bytes per coordinate of each dimension; what exceeds the box is padding
 * @param laneStrides the paper's c: the buffer bytes that each lane bit adds
 */
public record BankLayout(
    List<Integer> pitches, int bytes, BankHash hash, List<Integer> laneStrides) {
  /** A lane bit moves this far along one dimension. A step of 0 broadcasts. */
  public record LaneStep(int dim, int step) {}

  /**
   * The sizes that a layout must respect, in bytes.
   *
   * @param alignment what every pitch but the first is a multiple of
   */
  public record Sizes(int element, int word, int alignment, int capacity) {}

  /** The smallest layout that fits and that the butterfly routes, if any. */
  public static Optional<BankLayout> find(
      int[] lengths, List<LaneStep> lanes, int maxHash, Sizes sizes) {
    PitchSearch search = new PitchSearch(lengths, lanes, sizes);
    for (int k = 0; k <= maxHash; k++) {
      search.run(new BankHash(lanes.size(), k));
    }
    return search.best();
  }
}
