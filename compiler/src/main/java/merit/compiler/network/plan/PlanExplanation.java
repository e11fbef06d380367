package merit.compiler.network.plan;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import merit.compiler.network.Launch;

/** A plan as a table of its launches, and the DRAM traffic that it saves. */
final class PlanExplanation {
  private static final String ROW = "  %-26s %6s %10s %12s %12s  %s";

  private final NetworkPlan plan;
  private final Schedule schedule;

  PlanExplanation(NetworkPlan plan) {
    this.plan = plan;
    schedule = plan.schedule;
  }

  String text() {
    StringBuilder text =
        new StringBuilder(
            "The plan, for %d KB of shared SRAM\n".formatted(plan.build().sharedKb()));
    text.append(ROW.formatted("kernel", "strips", "recomputed", "cycles", "DRAM bytes", "on chip"));
    double unplanned = 0;
    double planned = 0;
    for (int number = 0; number < plan.flow().launches().size(); number++) {
      Launch launch = plan.flow().launches().get(number);
      int own = number;
      int[] passes =
          IntStream.range(0, schedule.passes.size())
              .filter(pass -> schedule.passes.get(pass).number() == own)
              .toArray();
      double bytes = Arrays.stream(passes).mapToDouble(this::dramBytes).sum();
      unplanned += Pass.whole(number, launch).uses().stream().mapToDouble(Pass.Use::moved).sum();
      planned += bytes;
      text.append('\n').append(row(launch, passes, bytes).stripTrailing());
    }
    text.append("\n  A tensor on chip is whole, in strips (/), or copied in ahead (+).\n");
    return text
        + "DRAM traffic: %,.0f bytes, where kernel by kernel it is %,.0f; %.0f %% is saved\n"
            .formatted(planned, unplanned, 100 * (1 - planned / Math.max(1, unplanned)))
        + "  This counts a tensor once for each kernel or strip that touches it.\n";
  }

  private String row(Launch launch, int[] passes, double bytes) {
    double share = Arrays.stream(passes).mapToDouble(n -> schedule.passes.get(n).share()).sum();
    long cycles = Arrays.stream(passes).mapToLong(n -> plan.steps().get(n).predictedCycles()).sum();
    Map<String, String> onChip = new LinkedHashMap<>();
    for (int pass : passes) {
      for (Pass.Use use : schedule.passes.get(pass).uses()) {
        if (schedule.shared(pass, use).isPresent()) {
          String mark =
              !schedule.isResident(use.region()) ? "+" : use.region().isStrip() ? "/" : "";
          onChip.put(use.declared().name(), use.declared().name() + mark);
        }
      }
    }
    return ROW.formatted(
        launch.name(),
        passes.length == 1 ? "" : passes.length,
        share < 1.005 ? "" : "%.0f %%".formatted(100 * (share - 1)),
        "%,d".formatted(cycles),
        "%,.0f".formatted(bytes),
        String.join(" ", onChip.values()));
  }

  /** What a pass moves by itself, and the copies that it is the first to need. */
  private double dramBytes(int pass) {
    return schedule.passes.get(pass).uses().stream()
            .filter(use -> schedule.shared(pass, use).isEmpty())
            .mapToDouble(Pass.Use::moved)
            .sum()
        + schedule.prefetches.stream()
            .filter(copy -> copy.neededAt() == pass)
            .mapToDouble(copy -> (double) copy.region().bytes())
            .sum();
  }
}
