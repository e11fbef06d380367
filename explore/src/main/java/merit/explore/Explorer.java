package merit.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import merit.compiler.network.Dataflow;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Preset;
import merit.synth.area.Area;
import merit.synth.area.Technology;

/**
 * The search, in two rounds. The first compiles for the presets and for a shortlist from each
 * space, and can be shared out. The second climbs from the best of those. The same question always
 * takes the same steps.
 */
public final class Explorer {
  /** The parts of a space's builds for smaller sizes, and for the most promising ones. */
  private static final double SMALLER = 0.15;

  private static final double PROMISING = 0.3;
  private static final int LEAST_BUILDS = 8;
  private static final int LEAST_USUAL = 30;
  private static final int MOST_USUAL = 40;

  /** What the instructions may lose to a leaner build, unless only a still leaner one fits. */
  private static final double HARMLESS = 1.002;

  private final List<Space> spaces;
  private final AreaLimits limits;
  private final Points points;
  private final Map<Preset, BuildConfig> presets;
  private final Map<Space, Shortlist> shortlists = new LinkedHashMap<>();
  private final Set<BuildConfig> firstRound = new LinkedHashSet<>();
  private final int buildsEach;

  /** {@code progress} hears how many of about {@code builds} are done, from any thread. */
  public Explorer(
      Predictor predictor,
      List<Space> spaces,
      AreaLimits limits,
      int builds,
      IntConsumer progress) {
    this.spaces = spaces;
    this.limits = limits;
    points = new Points(predictor, limits.model(), progress);
    presets = presets(limits.technology());
    buildsEach = each(spaces, builds);
    Needs needs = new Needs(predictor.applications());
    for (Space space : spaces) {
      try {
        firstRound.addAll(
            space.isOneBuild()
                ? List.of(space.apply(BuildConfig.builder()))
                : opening(space, needs, predictor.memory()));
      } catch (BadInputException refusal) {
        // Compiling for it records the reason.
        firstRound.add(space.fullBuilds().get(0));
      }
    }
    firstRound.addAll(presets.values());
    // An option that the area model does not know is refused before any long work.
    firstRound.forEach(limits.model()::area);
  }

  private List<BuildConfig> opening(Space space, Needs needs, MemoryTraits memory) {
    Shortlist list = new Shortlist(space, limits, LaneKind.in(space, needs, HARMLESS), memory);
    if (list.isEmpty()) {
      List<LaneKind> leanest = LaneKind.in(space, needs, Double.POSITIVE_INFINITY);
      list = new Shortlist(space, limits, leanest, memory);
    }
    shortlists.put(space, list);
    List<BuildConfig> builds =
        new ArrayList<>(
            list.isEmpty() ? List.of(list.nearest()) : list.best((int) (PROMISING * buildsEach)));
    builds.addAll(list.smaller((int) (SMALLER * buildsEach)));
    presets.values().stream()
        .flatMap(preset -> space.nearest(preset.toBuilder()).stream())
        .filter(limits::admits)
        .forEach(builds::add);
    return builds;
  }

  /**
   * The applications on the first build that has kernels for them all. Throws {@link
   * BadInputException} if there is none, or a space holds no legal build.
   */
  public static List<Dataflow> flows(List<? extends Application> applications, List<Space> spaces) {
    List<BuildConfig> builds = spaces.stream().map(space -> space.fullBuilds().get(0)).toList();
    for (int number = 0; ; number++) {
      BuildConfig build = builds.get(number);
      try {
        return applications.stream().map(application -> application.flow(build)).toList();
      } catch (BadInputException refusal) {
        if (number == builds.size() - 1) {
          throw refusal;
        }
      }
    }
  }

  /** Fewer for more kernels, so that the time stays within minutes. */
  public static int usualBuilds(List<Dataflow> flows) {
    double kernels = flows.stream().mapToInt(flow -> flow.launches().size()).sum();
    return (int) Math.max(LEAST_USUAL, MOST_USUAL / Math.pow(Math.max(1, kernels), 0.1));
  }

  /** About how many builds a search compiles for. */
  public static int expected(List<Space> spaces, int builds) {
    return spaces.stream().mapToInt(space -> space.isOneBuild() ? 1 : each(spaces, builds)).sum()
        + Preset.values().length / 2;
  }

  private static int each(List<Space> spaces, int builds) {
    return Math.max(LEAST_BUILDS, builds / spaces.size());
  }

  /** Compiles for part {@code number} of the first round, from 1. Gives how many builds that is. */
  public int shard(int number, int of) {
    List<BuildConfig> all = List.copyOf(firstRound);
    List<BuildConfig> own =
        IntStream.range(0, all.size())
            .filter(n -> n % of == number - 1)
            .mapToObj(all::get)
            .toList();
    points.add(own);
    return own.size();
  }

  /** Throws {@link BadInputException} if no build fits and runs the applications. */
  public Exploration run() {
    points.add(List.copyOf(firstRound));
    shortlists.forEach(
        (space, list) ->
            new Climb(space, limits, points, list.usefulKb())
                .run(Math.max(LEAST_BUILDS / 2, buildsEach - points.in(space).size())));
    List<DesignPoint> all = new ArrayList<>();
    spaces.forEach(space -> all.addAll(points.in(space)));
    List<DesignPoint> running = all.stream().filter(point -> point.prediction().runs()).toList();
    if (running.stream().noneMatch(point -> limits.admits(point.area()))) {
      throw nothingFits(all);
    }
    Map<Preset, DesignPoint> marks = new LinkedHashMap<>();
    presets.forEach((preset, build) -> marks.put(preset, points.of(build)));
    return new Exploration(
        limits,
        spaces,
        running,
        marks,
        all.stream().filter(point -> !point.prediction().runs()).toList());
  }

  private BadInputException nothingFits(List<DesignPoint> all) {
    DesignPoint nearest =
        Collections.min(
            all,
            Comparator.comparing((DesignPoint point) -> !point.prediction().runs())
                .thenComparingDouble(point -> limits.excess(point.build())));
    if (!nearest.prediction().runs()) {
      return new BadInputException(
          "%s%nThat is with %s, and no other build that was tried runs it."
              .formatted(nearest.prediction().refusal(), nearest.build().flags()));
    }
    Area area = nearest.area();
    String over =
        limits.technology().quantities().stream()
            .filter(quantity -> limits.share(area, quantity) > 1)
            .map(
                quantity ->
                    "%s, which needs a limit %.0f %% higher: %s"
                        .formatted(
                            quantity.describe(area.of(quantity)),
                            Math.ceil(100 * (limits.share(area, quantity) - 1)),
                            quantity.describe(limits.needed(area, quantity))))
            .collect(Collectors.joining("; and "));
    return new BadInputException(
        "nothing fits. The smallest build has %s.%n  %s".formatted(over, nearest.build().flags()));
  }

  /** Those of a technology. The FPGA ones stand on any FPGA, with its own mapping. */
  private static Map<Preset, BuildConfig> presets(Technology technology) {
    Map<Preset, BuildConfig> presets = new LinkedHashMap<>();
    Arrays.stream(Preset.values())
        .filter(
            preset ->
                Technology.ASIC.mappings().contains(preset.build().mapping())
                    == (technology == Technology.ASIC))
        .forEach(
            preset ->
                presets.put(
                    preset,
                    preset
                        .builder()
                        .set(Feature.MAPPING, technology.mappings().get(0).number())
                        .build()));
    return presets;
  }
}
