package merit.verif.draw;

import static merit.ref.contract.Feature.FOR_INDICES;
import static merit.ref.contract.Feature.PARALLEL_INDICES;
import static merit.ref.contract.Feature.RESCALE;
import static merit.ref.contract.Feature.STORES;
import static merit.ref.contract.Feature.TABLES;
import static merit.ref.contract.Feature.TILE_DIMS;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Limits;

/**
 * What a random kernel may use. The numbers are the most that it may have of each thing.
 *
 * @param reads counted in groups of taps, as the stores are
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
    /** Stores that differ only in their constants. */
    STORE_TAPS,
    /** Of values, and in subscripts. */
    DIVISION,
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

  /** What a build runs. A lean one may still refuse a kernel for its instructions. */
  public static Repertoire of(BuildConfig build) {
    Repertoire all =
        new Repertoire(
            ALL.features,
            build.get(PARALLEL_INDICES),
            build.get(FOR_INDICES),
            build.get(TILE_DIMS),
            Limits.READS,
            build.get(STORES),
            Limits.LIVE_VARIABLES);
    Repertoire some = build.has(RESCALE) ? all : all.without(Feature.RESCALE);
    return build.has(TABLES) ? some : some.without(Feature.LOOKUP, Feature.TABLE_ENTRIES);
  }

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
