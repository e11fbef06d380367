package merit.explore;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import merit.compiler.network.Dataflow;
import merit.compiler.network.plan.Sketch;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/** What the applications' instructions ask of a TAU. It needs no search for tiles. */
final class Needs {
  /** The options that can be cut, those that save most first. */
  static final List<Feature> LEAN =
      List.of(
          Feature.TABLES,
          Feature.REGISTERS,
          Feature.RESCALE,
          Feature.STORES,
          Feature.FOR_INDICES,
          Feature.PARALLEL_INDICES,
          Feature.TILE_DIMS,
          Feature.PROGRAM_WORDS,
          Feature.COUNTERS);

  /** The sketches of all applications. */
  record Sketches(List<Sketch> each) {
    double issueCycles() {
      return each.stream().mapToDouble(Sketch::issueCycles).sum();
    }

    double cycles(BuildConfig build, MemoryTraits memory) {
      return each.stream().mapToDouble(sketch -> sketch.cycles(build, memory)).sum();
    }
  }

  /** A build's kernels, which stand for those of its kin, and the leanest build for them. */
  record Lean(List<Dataflow> flows, BuildConfig build) {}

  private record Question(BuildConfig build, List<Feature> free, double slowdown) {}

  private record Pair(BuildConfig kin, BuildConfig build) {}

  private final List<Application> applications;
  private final Map<Question, Lean> leans = new ConcurrentHashMap<>();
  private final Map<Pair, Optional<Sketches>> sketches = new ConcurrentHashMap<>();

  Needs(List<Application> applications) {
    this.applications = applications;
  }

  /**
   * Cuts the options that the space leaves free, while the instructions take at most {@code
   * slowdown} times as long. Throws {@link BadInputException} if not even {@code full} runs them.
   */
  Lean lean(BuildConfig full, Space space, double slowdown) {
    List<Feature> free = LEAN.stream().filter(option -> !space.isFixed(option)).toList();
    return leans.computeIfAbsent(new Question(full, free, slowdown), this::cut);
  }

  /** Empty if the build cannot run them. */
  Optional<Sketches> sketches(Lean kin, BuildConfig build) {
    return sketches.computeIfAbsent(new Pair(kin.build, build), unused -> sketch(kin.flows, build));
  }

  /** The shared SRAM past which more would hardly help. */
  int usefulKb(Sketches all) {
    long bytes = 0;
    for (int number = 0; number < applications.size(); number++) {
      if (applications.get(number).kind() != Application.Kind.KERNEL) {
        bytes = Math.max(bytes, all.each.get(number).liveBytes());
      }
    }
    // The weights of later kernels arrive beside what is alive.
    return (int) Math.min(BuildConfig.MAX_SHARED_KB, (bytes * 3 / 2 + 1023) / 1024);
  }

  private Lean cut(Question question) {
    BuildConfig build = question.build;
    List<Dataflow> flows = applications.stream().map(one -> one.flow(question.build)).toList();
    double most = question.slowdown * sketchOrThrow(flows, build).issueCycles();
    Predicate<BuildConfig> suits =
        tried -> sketch(flows, tried).filter(all -> all.issueCycles() <= most).isPresent();
    for (Feature option : question.free) {
      build = least(build, option, suits);
    }
    return new Lean(flows, build);
  }

  /** Bisects the option's choices. */
  private static BuildConfig least(BuildConfig from, Feature option, Predicate<BuildConfig> suits) {
    BuildConfig best = from;
    int tooFew = -1;
    for (int enough = option.choices().indexOf(from.get(option)); tooFew + 1 < enough; ) {
      int middle = (tooFew + enough) / 2;
      BuildConfig tried = from.toBuilder().set(option, option.choices().get(middle)).build();
      if (suits.test(tried)) {
        best = tried;
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return best;
  }

  private static Optional<Sketches> sketch(List<Dataflow> flows, BuildConfig build) {
    try {
      return Optional.of(sketchOrThrow(flows, build));
    } catch (BadInputException cannotRun) {
      return Optional.empty();
    }
  }

  private static Sketches sketchOrThrow(List<Dataflow> flows, BuildConfig build) {
    return new Sketches(flows.stream().map(flow -> new Sketch(flow, build)).toList());
  }
}
