package merit.explore;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildOption;
import merit.ref.contract.Dimension;
import merit.ref.contract.Feature;

/**
 * Improves the best builds so far. From each it tries one change at a time, and then those that
 * helped together.
 */
final class Climb {
  /** Half the area is worth 1.4 % more cycles. */
  private static final double AREA_POWER = 0.02;

  /** Each further start with the same lanes counts as slower by this. */
  private static final double STALE = 1.02;

  /** A start that is this much worse than the best will not overtake it. */
  private static final double HOPELESS = 1.25;

  /** The builds that are kept back for changes made together. */
  private static final int TOGETHER = 2;

  /** No change is worth more than so many halvings of other buffers. */
  private static final double MOST_CUTS = 2.5;

  private static final List<BuildOption> SIZES =
      List.of(
          Dimension.READ0_WORDS,
          Dimension.READ1_WORDS,
          Dimension.PSUM_WORDS,
          Feature.WRITE_ROWS,
          Dimension.AXI_BITS,
          Dimension.SRAM,
          Dimension.TAUS);

  /** A cut that no instruction misses can still cost a way to tile, so these return together. */
  private static final List<Feature> SLOTS =
      List.of(Feature.FOR_INDICES, Feature.PARALLEL_INDICES, Feature.TILE_DIMS);

  private final Space space;
  private final AreaLimits limits;
  private final Points points;
  private final int usefulKb;
  private final Set<BuildConfig> started = new HashSet<>();
  private final Map<List<Integer>, Integer> starts = new HashMap<>();
  private int left;

  Climb(Space space, AreaLimits limits, Points points, int usefulKb) {
    this.space = space;
    this.limits = limits;
    this.points = points;
    this.usefulKb = usefulKb;
  }

  /** Lower is better. */
  static double score(double cycles, double size) {
    return cycles * Math.pow(size, AREA_POWER);
  }

  void run(int builds) {
    left = builds;
    for (Optional<DesignPoint> next = start(); left > 0 && next.isPresent(); next = start()) {
      started.add(next.get().build());
      starts.merge(Shortlist.kind(next.get().build()), 1, Integer::sum);
      improve(next.get());
    }
  }

  private Optional<DesignPoint> start() {
    List<DesignPoint> all = points.within(space, limits);
    double best = all.stream().mapToDouble(this::score).min().orElse(0);
    return all.stream()
        .filter(point -> !started.contains(point.build()) && score(point) < HOPELESS * best)
        .min(
            Comparator.comparingDouble(
                point ->
                    score(point)
                        * Math.pow(STALE, starts.getOrDefault(Shortlist.kind(point.build()), 0))));
  }

  private void improve(DesignPoint from) {
    Map<BuildConfig, UnaryOperator<BuildConfig>> tried = new LinkedHashMap<>();
    moves().forEach(move -> tried.putIfAbsent(move.apply(from.build()), move));
    List<DesignPoint> better =
        compile(List.copyOf(tried.keySet()), left > 2 * TOGETHER ? TOGETHER : 0).stream()
            .filter(point -> point.prediction().runs() && score(point) < score(from))
            .sorted(Comparator.comparingDouble(this::score))
            .toList();
    List<BuildConfig> together = new ArrayList<>();
    BuildConfig build = from.build();
    for (DesignPoint point : better) {
      build = tried.getOrDefault(point.build(), UnaryOperator.identity()).apply(build);
      together.add(build);
    }
    if (!together.isEmpty()) {
      compile(List.of(build, together.get(together.size() / 2)), 0);
    }
  }

  /** Takes the first of the new builds, as many as are left beside some spare ones. */
  private List<DesignPoint> compile(List<BuildConfig> builds, int spare) {
    List<BuildConfig> fresh =
        builds.stream().distinct().filter(b -> !points.has(b)).limit(left - spare).toList();
    left -= fresh.size();
    points.add(fresh);
    return builds.stream().filter(points::has).map(points::of).toList();
  }

  /** What makes a build faster comes first. A move that cannot be made changes nothing. */
  private List<UnaryOperator<BuildConfig>> moves() {
    List<UnaryOperator<BuildConfig>> moves = new ArrayList<>();
    SIZES.forEach(option -> moves.add(step(option, true)));
    moves.add(build -> refit(build, withAll(build, SLOTS), space));
    moves.add(build -> refit(build, withAll(build, List.of(Feature.PROGRAM_WORDS)), space));
    moves.add(step(Feature.REGISTERS, true));
    moves.add(step(Dimension.SHARED_KB, false));
    SIZES.forEach(option -> moves.add(step(option, false)));
    Needs.LEAN.forEach(option -> moves.add(step(option, false)));
    return moves;
  }

  private UnaryOperator<BuildConfig> step(BuildOption option, boolean up) {
    return build ->
        space
            .step(build, option, up)
            .map(changed -> refit(build, changed, space.with(option, option.of(changed))))
            .orElse(build);
  }

  private BuildConfig withAll(BuildConfig build, List<Feature> options) {
    BuildConfig.Builder builder = build.toBuilder();
    options.forEach(option -> builder.set(option, option.standard()));
    return space.apply(builder);
  }

  /** A shared SRAM that had all the RAM that was left gets all that is left now. */
  private BuildConfig refit(BuildConfig from, BuildConfig changed, Space pinned) {
    boolean hadAll =
        space
            .change(from, Dimension.SHARED_KB, from.sharedKb() + 1)
            .filter(more -> !limits.admits(more))
            .isPresent();
    BuildConfig wanted =
        hadAll ? pinned.change(changed, Dimension.SHARED_KB, usefulKb).orElse(changed) : changed;
    return changed.equals(from)
        ? from
        : new Trimmer(pinned, limits)
            .fit(wanted, 1)
            .filter(fitted -> Trimmer.cuts(changed, fitted) <= MOST_CUTS)
            .orElse(from);
  }

  private double score(DesignPoint point) {
    return score((double) point.cycles(), limits.size(point.area()));
  }
}
