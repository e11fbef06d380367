package merit.explore;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import merit.ref.contract.BuildOption;
import merit.ref.contract.Preset;

/**
 * What a search found.
 *
 * @param points the builds of the spaces that run the applications, whether they fit or not
 * @param presets also those outside the spaces, and those that cannot run the applications
 * @param refused the builds of the spaces that cannot run them
 */
public record Exploration(
    AreaLimits limits,
    List<Space> spaces,
    List<DesignPoint> points,
    Map<Preset, DesignPoint> presets,
    List<DesignPoint> refused) {
  /** A smaller build may be this much slower than the fastest, and still be the pick. */
  private static final double AS_FAST = 1.01;

  /** The smallest of the fastest builds that fit. It is never slower than its rival. */
  public DesignPoint pick() {
    return best(fitting(), rival().map(DesignPoint::cycles).orElse(Long.MAX_VALUE)).orElseThrow();
  }

  /** The fastest preset that the limits and the options allow. With no limit there is none. */
  public Optional<DesignPoint> rival() {
    return fitting().stream()
        .filter(point -> !limits.most().isEmpty() && presets.containsValue(point))
        .min(Comparator.comparingLong(DesignPoint::cycles));
  }

  /** The best of each space, or its smallest where none fits. */
  public List<DesignPoint> sweep() {
    List<DesignPoint> rows = new ArrayList<>();
    for (Space space : spaces) {
      List<DesignPoint> own = points.stream().filter(point -> space.holds(point.build())).toList();
      best(own.stream().filter(this::fits).toList(), Long.MAX_VALUE)
          .or(() -> own.stream().min(Comparator.comparingLong(this::logic)))
          .ifPresent(rows::add);
    }
    return rows;
  }

  /** The builds that fit and are faster than all with less logic, the smallest first. */
  public List<DesignPoint> front() {
    List<DesignPoint> front = new ArrayList<>();
    for (DesignPoint point : bySize()) {
      if (fits(point)
          && (front.isEmpty() || point.cycles() < front.get(front.size() - 1).cycles())) {
        front.add(point);
      }
    }
    return front;
  }

  public List<DesignPoint> bySize() {
    return points.stream()
        .sorted(Comparator.comparingLong(this::logic).thenComparingLong(DesignPoint::cycles))
        .toList();
  }

  /** For each space in which no build runs the applications, one that says why. */
  public List<DesignPoint> gaps() {
    return spaces.stream()
        .filter(space -> points.stream().noneMatch(point -> space.holds(point.build())))
        .flatMap(space -> refused.stream().filter(point -> space.holds(point.build())).limit(1))
        .toList();
  }

  /** The options that have a list of values. */
  public List<BuildOption> swept() {
    return spaces.get(0).fixed().keySet().stream()
        .filter(one -> spaces.stream().map(space -> space.fixed().get(one)).distinct().count() > 1)
        .toList();
  }

  public boolean fits(DesignPoint point) {
    return limits.admits(point.area());
  }

  /** Gates or LUTs. */
  public long logic(DesignPoint point) {
    return point.area().of(limits.technology().logic());
  }

  public Optional<Preset> presetOf(DesignPoint point) {
    return presets.keySet().stream().filter(one -> point.equals(presets.get(one))).findFirst();
  }

  private List<DesignPoint> fitting() {
    return points.stream().filter(this::fits).toList();
  }

  private Optional<DesignPoint> best(List<DesignPoint> some, long mostCycles) {
    double fastest = some.stream().mapToLong(DesignPoint::cycles).min().orElse(0);
    return some.stream()
        .filter(point -> point.cycles() <= Math.min(AS_FAST * fastest, (double) mostCycles))
        .min(Comparator.comparingDouble(point -> limits.size(point.area())));
  }
}
