package merit.explore;

import java.util.EnumMap;
import java.util.Map;
import merit.ref.contract.BuildConfig;
import merit.synth.area.Area;
import merit.synth.area.AreaModel;
import merit.synth.area.Quantity;
import merit.synth.area.Technology;

/** The most that a build may take. A quantity that is not named has no limit. */
public record AreaLimits(AreaModel model, Map<Quantity, Long> most) {
  /** What the model may be low by. An FPGA's limit of LUTs has its own room to spare. */
  private static final Map<Quantity, Double> MARGINS =
      Map.of(Quantity.GATES, 1.03, Quantity.SRAM_BITS, 1.01, Quantity.BLOCK_RAMS, 1.04);

  /** A bit of SRAM takes about a quarter of a gate's area; the others are rules of thumb. */
  private static final double GATES_A_BIT = 0.25;

  private static final double LUTS_A_BLOCK = 100;

  public Technology technology() {
    return model.technology();
  }

  public boolean admits(Area area) {
    return most.keySet().stream().allMatch(quantity -> share(area, quantity) <= 1);
  }

  boolean admits(BuildConfig build) {
    return admits(model.area(build));
  }

  /** The part of a limit that an area takes, with the model's margin; 0 if there is none. */
  public double share(Area area, Quantity quantity) {
    Long limit = most.get(quantity);
    return limit == null ? 0 : (double) needed(area, quantity) / limit;
  }

  /** The least limit that admits an area. */
  long needed(Area area, Quantity quantity) {
    double margin = area.isMeasured() ? 1 : MARGINS.getOrDefault(quantity, 1.0);
    return Math.round(margin * area.of(quantity));
  }

  /** By how much a build passes the limits, summed over them. */
  double excess(BuildConfig build) {
    Area area = model.area(build);
    return technology().quantities().stream()
        .mapToDouble(quantity -> Math.max(0, share(area, quantity) - 1))
        .sum();
  }

  /** With only a part of the RAM. */
  AreaLimits withRam(double part) {
    Map<Quantity, Long> less = new EnumMap<>(Quantity.class);
    less.putAll(most);
    less.computeIfPresent(Quantity.SRAM_BITS, (unused, all) -> Math.round(part * all));
    less.computeIfPresent(Quantity.BLOCK_RAMS, (unused, all) -> Math.round(part * all));
    return new AreaLimits(model, less);
  }

  /** Logic and RAM in one figure, which chooses between builds that are about as fast. */
  double size(Area area) {
    return technology() == Technology.ASIC
        ? area.of(Quantity.GATES) + GATES_A_BIT * area.of(Quantity.SRAM_BITS)
        : area.of(Quantity.LUTS)
            + LUTS_A_BLOCK * (area.of(Quantity.DSPS) + area.of(Quantity.BLOCK_RAMS));
  }
}
