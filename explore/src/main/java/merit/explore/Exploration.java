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
 * @param refused how many more builds were tried, and could not run them
 */
public record Exploration(
    AreaLimits limits,
    List<Space> spaces,
    List<Point> points,
    Map<Preset, Point> presets,
    int refused) {
  /** A smaller build may be this much slower than the fastest, and still be the pick. */
  private static final double AS_FAST = 1.01;

  /** The smallest of the fastest builds that fit. It is never slower than its rival. */
  public Point pick() {
    return best(fitting(), rival().map(Point::cycles).orElse(Long.MAX_VALUE)).orElseThrow();
  }

  /** The fastest preset that the limits and the options allow. With no limit there is none. */
  public Optional<Point> rival() {
    return fitting().stream()
        .filter(point -> !limits.most().isEmpty() && presets.containsValue(point))
        .min(Comparator.comparingLong(Point::cycles));
  }

  /** The best of each space, or its smallest where none fits. */
  public List<Point> sweep() {
    List<Point> rows = new ArrayList<>();
    for (Space space : spaces) {
      List<Point> own = points.stream().filter(point -> space.holds(point.build())).toList();
      best(own.stream().filter(this::fits).toList(), Long.MAX_VALUE)
          .or(() -> own.stream().min(Comparator.comparingLong(this::logic)))
          .ifPresent(rows::add);
    }
    return rows;
  }

  /** The builds that fit and are faster than all with less logic, the smallest first. */
  public List<Point> front() {
    List<Point> front = new ArrayList<>();
    for (Point point : bySize()) {
      if (fits(point)
          && (front.isEmpty() || point.cycles() < front.get(front.size() - 1).cycles())) {
        front.add(point);
      }
    }
    return front;
  }

  public List<Point> bySize() {
    return points.stream()
        .sorted(Comparator.comparingLong(this::logic).thenComparingLong(Point::cycles))
        .toList();
  }

  /** The options that have a list of values. */
  public List<BuildOption> swept() {
    return spaces.get(0).fixed().keySet().stream()
        .filter(one -> spaces.stream().map(space -> space.fixed().get(one)).distinct().count() > 1)
        .toList();
  }

  public boolean fits(Point point) {
    return limits.admits(point.area());
  }

  /** Gates or LUTs. */
  public long logic(Point point) {
    return point.area().of(limits.technology().logic());
  }

  public Optional<Preset> presetOf(Point point) {
    return presets.keySet().stream().filter(one -> point.equals(presets.get(one))).findFirst();
  }

  private List<Point> fitting() {
    return points.stream().filter(this::fits).toList();
  }

  private Optional<Point> best(List<Point> some, long mostCycles) {
    double fastest = some.stream().mapToLong(Point::cycles).min().orElse(0);
    return some.stream()
        .filter(point -> point.cycles() <= Math.min(AS_FAST * fastest, (double) mostCycles))
        .min(Comparator.comparingDouble(point -> limits.size(point.area())));
  }
}
