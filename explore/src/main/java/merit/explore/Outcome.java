package merit.explore;

import java.util.List;
import java.util.Optional;
import merit.synth.area.Area;

/**
 * The pick of an exploration, and what was measured of it.
 *
 * @param names the applications'
 * @param measuredCycles for each application on the RTL; empty if it has not run
 */
public record Outcome(
    Exploration exploration,
    List<String> names,
    DesignPoint pick,
    List<Long> measuredCycles,
    Optional<Area> synthesized) {
  public long measuredTotal() {
    return measuredCycles.stream().mapToLong(one -> one).sum();
  }

  public Outcome measured(DesignPoint point, List<Long> cycles) {
    return new Outcome(exploration, names, point, cycles, synthesized);
  }

  public Outcome synthesized(Area area) {
    return new Outcome(exploration, names, pick, measuredCycles, Optional.of(area));
  }
}
