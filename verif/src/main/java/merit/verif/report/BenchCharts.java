package merit.verif.report;

import static merit.verif.report.Markup.GRID;
import static merit.verif.report.Markup.WIDTH;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import merit.verif.bench.Row;
import merit.verif.report.Svg.Anchor;

/** The charts of {@code merit bench}. */
public final class BenchCharts {
  private BenchCharts() {}

  /** For each workload, a bar for the paper and one for each TAU count. A tick marks the bound. */
  public static String utilization(List<Row> rows) {
    List<Integer> taus = tauCounts(rows);
    Map<String, List<Row>> workloads = byWorkload(rows);
    int pitch = 7 * (taus.size() + 1) + 8;
    int bottom = 30 + pitch * workloads.size();
    double scale = WIDTH - 230;
    Svg svg = new Svg(WIDTH, bottom + 20, "ALU utilization");
    svg.legend(10, 12, Markup.NEUTRAL, "paper");
    for (int n = 0; n < taus.size(); n++) {
      svg.legend(
          85 + 80 * n, 12, Markup.colour(n), taus.get(n) + (taus.get(n) == 1 ? " TAU" : " TAUs"));
    }
    svg.text(WIDTH - 20, 12, Anchor.END, "| DRAM bound");
    for (int tenth = 0; tenth <= 10; tenth++) {
      svg.line(GRID, 1, 210 + scale * tenth / 10, 26, 210 + scale * tenth / 10, bottom);
      svg.text(210 + scale * tenth / 10, bottom + 10, Anchor.MIDDLE, String.valueOf(tenth / 10.0));
    }
    int y = 30;
    for (List<Row> group : workloads.values()) {
      svg.text(202, y + pitch / 2.0 - 4, Anchor.END, group.get(0).workload());
      svg.rect(
          210, y, scale * Objects.requireNonNullElse(group.get(0).paper(), 0.0), 6, Markup.NEUTRAL);
      for (Row row : group) {
        int series = taus.indexOf(row.taus());
        svg.rect(210, y + 7 * (series + 1), scale * row.macUtilization(), 6, Markup.colour(series));
        if (row.macBound() < 1) {
          svg.rect(210 + scale * row.macBound(), y + 7 * (series + 1), 2, 6, "#222");
        }
      }
      y += pitch;
    }
    return svg.toString();
  }

  /** Utilization against the TAU count, for the workloads with most counts. */
  public static String scaling(List<Row> rows) {
    List<List<Row>> curves = new ArrayList<>(byWorkload(rows).values());
    int most = curves.stream().mapToInt(List::size).max().orElse(0);
    curves.removeIf(curve -> curve.size() < most);
    List<Integer> taus = tauCounts(rows);
    Svg svg =
        new Svg(
            WIDTH, Math.max(340, 40 + 18 * curves.size()), "ALU utilization from few TAUs to many");
    for (int tenth = 0; tenth <= 10; tenth += 2) {
      svg.line(GRID, 1, 50, 290 - 26 * tenth, 590, 290 - 26 * tenth);
      svg.text(42, 290 - 26 * tenth, Anchor.END, String.valueOf(tenth / 10.0));
    }
    for (int count : taus) {
      svg.text(column(count, taus), 304, Anchor.MIDDLE, String.valueOf(count));
    }
    svg.text(10, 12, Anchor.START, "utilization");
    svg.text(320, 324, Anchor.MIDDLE, "TAUs, on the same DRAM");
    for (int n = 0; n < curves.size(); n++) {
      double[] points = new double[2 * most];
      for (int p = 0; p < most; p++) {
        points[2 * p] = column(curves.get(n).get(p).taus(), taus);
        points[2 * p + 1] = 290 - 260 * curves.get(n).get(p).macUtilization();
        svg.dot(points[2 * p], points[2 * p + 1], 3.5, Markup.colour(n));
      }
      svg.line(Markup.colour(n), 2, points);
      svg.legend(610, 34 + 18 * n, Markup.colour(n), curves.get(n).get(0).workload());
    }
    return svg.toString();
  }

  private static double column(int count, List<Integer> taus) {
    double span = Math.log((double) taus.get(taus.size() - 1) / taus.get(0));
    return span == 0 ? 320 : 60 + 520 * Math.log((double) count / taus.get(0)) / span;
  }

  private static List<Integer> tauCounts(List<Row> rows) {
    return rows.stream().map(Row::taus).distinct().sorted().toList();
  }

  private static Map<String, List<Row>> byWorkload(List<Row> rows) {
    return rows.stream()
        .collect(Collectors.groupingBy(Row::workload, LinkedHashMap::new, Collectors.toList()));
  }
}
