package merit.explore;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import merit.ref.contract.BuildConfig;
import merit.sim.tool.Jobs;
import merit.synth.area.AreaModel;

/** The builds that have been compiled for, in the order in which they were asked for. */
final class Points {
  private final Predictor predictor;
  private final AreaModel areas;
  private final IntConsumer progress;
  private final AtomicInteger done = new AtomicInteger();
  private final Map<BuildConfig, DesignPoint> known = new LinkedHashMap<>();

  Points(Predictor predictor, AreaModel areas, IntConsumer progress) {
    this.predictor = predictor;
    this.areas = areas;
    this.progress = progress;
  }

  /** On all cores. */
  void add(List<BuildConfig> builds) {
    Jobs.callAll(
            builds.stream()
                .distinct()
                .filter(build -> !has(build))
                .<Callable<DesignPoint>>map(build -> () -> point(build))
                .toList())
        .forEach(point -> known.put(point.build(), point));
  }

  boolean has(BuildConfig build) {
    return known.containsKey(build);
  }

  DesignPoint of(BuildConfig build) {
    return Objects.requireNonNull(known.get(build));
  }

  List<DesignPoint> in(Space space) {
    return known.values().stream().filter(point -> space.holds(point.build())).toList();
  }

  /** Those that run the applications, and fit. */
  List<DesignPoint> within(Space space, AreaLimits limits) {
    return in(space).stream()
        .filter(point -> point.prediction().runs() && limits.admits(point.area()))
        .toList();
  }

  private DesignPoint point(BuildConfig build) {
    DesignPoint point = new DesignPoint(build, areas.area(build), predictor.predict(build));
    progress.accept(done.incrementAndGet());
    return point;
  }
}
