package merit.verif.draw;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import merit.ref.kernel.Limits;

/**
 * What a random kernel may use. The numbers are the most that it may have of each thing.
 *
 * @param reads counted in groups of taps
 */
public record Repertoire(
    Set<Feature> features,
    int parallelIndices,
    int forIndices,
    int rank,
    int reads,
    int stores,
    int liveVariables) {

  /** The parts of the language that a build may lack. */
  public enum Feature {
    /** Tensors that are not int16. */
    TYPES,
    RESCALE,
    /** More different reads than {@code reads}, as taps. */
    TAPS,
    LOOKUP,
    /** {@code T[e]}. */
    TABLE_ENTRIES,
    /** A quarter of the kernels sum 8-bit products along contiguous elements. It needs types. */
    DENSE_SUMS
  }

  /** The whole language. */
  public static final Repertoire ALL =
      new Repertoire(
          EnumSet.allOf(Feature.class),
          Limits.PARALLEL_INDICES,
          Limits.FOR_INDICES,
          Limits.RANK,
          Limits.READS,
          Limits.STORES,
          Limits.LIVE_VARIABLES);

  /** What the default build runs. */
  public static final Repertoire HARDWARE =
      ALL.without(Feature.TYPES, Feature.RESCALE, Feature.TAPS, Feature.TABLE_ENTRIES);

  public Repertoire {
    features = Set.copyOf(features);
  }

  public boolean has(Feature feature) {
    return features.contains(feature);
  }

  public Repertoire without(Feature... lacking) {
    Set<Feature> rest = EnumSet.noneOf(Feature.class);
    rest.addAll(features);
    rest.removeAll(List.of(lacking));
    return new Repertoire(rest, parallelIndices, forIndices, rank, reads, stores, liveVariables);
  }

  boolean allowsDenseSums() {
    return has(Feature.DENSE_SUMS) && has(Feature.TYPES) && forIndices >= 1 && reads >= 2;
  }
}
