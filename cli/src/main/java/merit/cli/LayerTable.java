package merit.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Figures;
import merit.compiler.network.Launch;
import merit.compiler.network.Origin;
import merit.ref.contract.BuildConfig;

/** The figures of a run of several kernels, one by one and summed over the samples. */
record LayerTable(Dataflow flow, List<Figures> layers, int samples, BuildConfig build) {
  private static final String ROW = "%-26s %15s %13s %11s %9s  %s";

  Figures total() {
    return layers.stream().reduce(Figures.NONE, Figures::plus);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(
        ROW.formatted("kernel", "operations", "cycles", "utilization", "saturated", "operators"));
    for (int layer = 0; layer < layers.size(); layer++) {
      Launch launch = flow.launches().get(layer);
      String operators = String.join(" ", launch.nodes().stream().map(Origin::operator).toList());
      lines.add(row(launch.name(), launch.kernel().operations(), layers.get(layer), operators));
    }
    Figures total = total();
    lines.add(row("total", flow.operations(), total, samples > 1 ? samples + " samples" : ""));
    if (total.count(Figures.CYCLES) > 0) {
      lines.add(
          "cycles %,d (predicted %,d); DRAM %,d bytes read, %,d written"
              .formatted(
                  total.count(Figures.CYCLES),
                  total.count(Figures.PREDICTED_CYCLES),
                  total.count("dramReadBytes"),
                  total.count("dramWriteBytes")));
    }
    return lines;
  }

  /** The totals, and the {@code layers}. */
  Map<String, Object> entries() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int layer = 0; layer < layers.size(); layer++) {
      Launch launch = flow.launches().get(layer);
      Map<String, Object> entries = new LinkedHashMap<>();
      entries.put("name", launch.name());
      entries.put("nodes", launch.nodes());
      entries.putAll(entries(launch.kernel().operations(), layers.get(layer)));
      rows.add(entries);
    }
    Map<String, Object> entries = entries(flow.operations(), total());
    entries.put("layers", rows);
    return entries;
  }

  private Map<String, Object> entries(long operationsPerSample, Figures figures) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("operations", operationsPerSample * samples);
    entries.putAll(Report.nested(figures.counts()));
    if (figures.count(Figures.CYCLES) > 0) {
      entries.put("utilization", utilization(operationsPerSample, figures));
      entries.put("macUtilization", utilization(operationsPerSample, figures) / build.terms());
    }
    return entries;
  }

  private double utilization(long operationsPerSample, Figures figures) {
    return (double) operationsPerSample * samples / figures.count(Figures.CYCLES) / build.alus();
  }

  private String row(String name, long operationsPerSample, Figures figures, String comment) {
    boolean timed = figures.count(Figures.CYCLES) > 0;
    return ROW.formatted(
            name,
            "%,d".formatted(operationsPerSample * samples),
            timed ? "%,d".formatted(figures.count(Figures.CYCLES)) : "-",
            timed ? "%.3f".formatted(utilization(operationsPerSample, figures)) : "-",
            figures.counts().containsKey(Figures.SATURATED)
                ? figures.count(Figures.SATURATED)
                : "-",
            comment)
        .stripTrailing();
  }
}
