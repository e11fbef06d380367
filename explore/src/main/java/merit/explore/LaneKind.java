package merit.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.sim.tool.Jobs;

/** One TAU with some lanes and terms, as lean as the applications allow, and their sketches. */
record LaneKind(BuildConfig build, Needs.Sketches sketches, int usefulKb) {
  /** Dense lanes that save less than this are not worth their area. */
  private static final double DENSE_ENOUGH = 0.9;

  /** All that a space holds. Throws {@link BadInputException} if none runs the applications. */
  static List<LaneKind> in(Space space, Needs needs, double slowdown) {
    List<BuildConfig> fulls = space.fullBuilds().stream().map(LaneKind::oneTau).toList();
    List<List<BuildConfig>> families =
        List.of(false, true).stream()
            .map(dense -> fulls.stream().filter(one -> one.isDense() == dense).toList())
            .filter(family -> !family.isEmpty())
            .toList();
    List<List<LaneKind>> kinds =
        Jobs.callAll(
            families.stream()
                .<Callable<List<LaneKind>>>map(family -> () -> of(family, space, needs, slowdown))
                .toList());
    boolean denseHelps =
        kinds.size() == 1 || work(kinds.get(1)) < DENSE_ENOUGH * work(kinds.get(0));
    return denseHelps ? kinds.stream().flatMap(List::stream).toList() : kinds.get(0);
  }

  /** The first build's needs stand for those of all. One that they do not suit keeps everything. */
  private static List<LaneKind> of(
      List<BuildConfig> family, Space space, Needs needs, double slowdown) {
    Needs.Lean lean = needs.lean(family.get(0), space, slowdown);
    List<LaneKind> kinds = new ArrayList<>();
    for (BuildConfig full : family) {
      BuildConfig.Builder cut = full.toBuilder();
      Needs.LEAN.forEach(option -> cut.set(option, lean.build().get(option)));
      sketched(cut.build(), lean, needs)
          .or(() -> sketched(full, lean, needs))
          .ifPresent(kinds::add);
    }
    return kinds;
  }

  private static Optional<LaneKind> sketched(BuildConfig build, Needs.Lean lean, Needs needs) {
    return needs.sketches(lean, build).map(all -> new LaneKind(build, all, needs.usefulKb(all)));
  }

  /** The fewest cycles of one lane. */
  private static double work(List<LaneKind> kinds) {
    return kinds.stream()
        .mapToDouble(kind -> kind.sketches.issueCycles() * kind.build.lanes())
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Spaces that differ only in these ask the same of a TAU. */
  private static BuildConfig oneTau(BuildConfig build) {
    return build.toBuilder().taus(1).sharedKb(0).build();
  }
}
