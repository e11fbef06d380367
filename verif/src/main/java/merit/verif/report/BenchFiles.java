package merit.verif.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.verif.bench.Bench;
import merit.verif.bench.Row;
import merit.verif.sim.MemoryModel;

/** The results as a table to read, and as CSV, JSON and SVG. */
public final class BenchFiles {
  private static final int FORMAT_VERSION = 1;

  private BenchFiles() {}

  public static String table(List<Row> rows) {
    String layout = "%-29s %4s %6s %6s %6s %13s %13s %13s %6s %9s %9s %9s%n";
    StringBuilder text =
        new StringBuilder(
            layout.formatted(
                "workload",
                "TAUs",
                "ours",
                "paper",
                "bound",
                "cycles",
                "to move",
                "to issue",
                "over",
                "predicted",
                "MB read",
                "written"));
    for (Row row : rows) {
      text.append(
          layout.formatted(
              row.workload(),
              row.taus(),
              String.format(Locale.ROOT, "%.3f", row.macUtilization()),
              row.paper() == null ? "-" : String.format(Locale.ROOT, "%.2f", row.paper()),
              String.format(Locale.ROOT, "%.3f", row.macBound()),
              String.format(Locale.ROOT, "%,d", row.cycles()),
              String.format(Locale.ROOT, "%,d", row.moveCycles()),
              String.format(Locale.ROOT, "%,d", row.issueCycles()),
              String.format(Locale.ROOT, "%.2f", row.overBounds()),
              String.format(
                  Locale.ROOT, "%+.1f %%", 100.0 * row.predictedCycles() / row.cycles() - 100),
              String.format(Locale.ROOT, "%.2f", row.dramReadBytes() / 1e6),
              String.format(Locale.ROOT, "%.2f", row.dramWriteBytes() / 1e6)));
    }
    return text.toString();
  }

  public static void write(
      Path directory, Bench.Results results, List<BuildConfig> builds, MemoryModel memory) {
    ObjectMapper json = new ObjectMapper();
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("formatVersion", FORMAT_VERSION);
    all.put("builds", builds.stream().map(BuildConfig::flags).toList());
    all.put("memory", memory.toString());
    all.put("rows", results.rows());
    all.put("layers", results.layers());
    AtomicFiles.writeAll(
        Map.of(
            directory.resolve("results.json"),
                AtomicFiles.text(json.valueToTree(all).toPrettyString() + "\n"),
            directory.resolve("results.csv"),
                AtomicFiles.text(Csv.of(json.valueToTree(results.rows()))),
            directory.resolve("utilization.svg"),
                AtomicFiles.text(BenchCharts.utilization(results.rows())),
            directory.resolve("scaling.svg"),
                AtomicFiles.text(BenchCharts.scaling(results.rows()))),
        List.of());
  }
}
