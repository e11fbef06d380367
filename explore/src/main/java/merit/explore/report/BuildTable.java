package merit.explore.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.explore.DesignPoint;
import merit.explore.Exploration;
import merit.explore.Outcome;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildOption;
import merit.ref.contract.Dimension;
import merit.ref.contract.Feature;
import merit.synth.area.Quantity;
import merit.verif.report.Markup;

/** Some builds, a row each, as text or HTML. */
final class BuildTable {
  private static final List<BuildOption> ALWAYS_SHOWN =
      List.of(
          Dimension.TAUS,
          Dimension.LANES,
          Feature.TERMS,
          Dimension.AXI_BITS,
          Dimension.SRAM,
          Dimension.SHARED_KB);

  /** The last columns, which hold words. */
  private static final int WORDS = 2;

  private final List<DesignPoint> points;
  private final List<List<String>> rows = new ArrayList<>();

  BuildTable(Outcome outcome, List<DesignPoint> points) {
    this.points = points;
    Exploration found = outcome.exploration();
    List<BuildOption> options =
        Stream.concat(ALWAYS_SHOWN.stream(), found.swept().stream()).distinct().toList();
    List<Quantity> quantities = found.limits().technology().quantities();
    List<String> header = new ArrayList<>();
    options.forEach(option -> header.add(option.flag().substring(2)));
    quantities.forEach(one -> header.add(one == Quantity.SRAM_BITS ? "SRAM KB" : one.label()));
    header.addAll(List.of("cycles", "limited by", ""));
    rows.add(header);
    for (DesignPoint point : points) {
      BuildConfig build = point.build();
      List<String> row = new ArrayList<>();
      options.forEach(option -> row.add(option.text(option.of(build))));
      for (Quantity one : quantities) {
        long amount = point.area().of(one);
        row.add(Markup.count(one == Quantity.SRAM_BITS ? Quantity.kilobytes(amount) : amount));
      }
      boolean runs = point.prediction().runs();
      row.add(runs ? Markup.count(point.cycles()) : "");
      row.add(runs ? limit(point) : "cannot run it");
      row.add(notes(outcome, point));
      rows.add(row);
    }
  }

  static String limit(DesignPoint point) {
    double share = point.prediction().share(point.prediction().bottleneck());
    String label = point.prediction().bottleneck().label();
    return share > 0.995 ? label : String.format(Locale.ROOT, "%s, %.0f %%", label, 100 * share);
  }

  String text() {
    int columns = rows.get(0).size();
    String layout =
        IntStream.range(0, columns)
            .mapToObj(
                column ->
                    (column < columns - WORDS ? "  %" : "  %-")
                        + rows.stream()
                            .mapToInt(row -> row.get(column).length())
                            .reduce(1, Math::max)
                        + "s")
            .collect(Collectors.joining());
    return rows.stream()
        .map(row -> layout.formatted(row.toArray()).stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  /** A row's tooltip has all its options. */
  String html() {
    StringBuilder html = new StringBuilder("<table class=\"figures\">\n");
    for (int number = 0; number < rows.size(); number++) {
      List<String> row = rows.get(number);
      html.append(
          number == 0 ? "<tr>" : "<tr title=\"" + points.get(number - 1).build().flags() + "\">");
      for (int column = 0; column < row.size(); column++) {
        html.append(number == 0 ? "<th" : "<td");
        html.append(column < row.size() - WORDS ? ">" : " class=\"word\">");
        html.append(Markup.escape(row.get(column)));
      }
      html.append('\n');
    }
    return html + "</table>\n";
  }

  private static String notes(Outcome outcome, DesignPoint point) {
    List<String> notes = new ArrayList<>();
    outcome.exploration().presetOf(point).ifPresent(preset -> notes.add(preset.toString()));
    if (point.equals(outcome.pick())) {
      notes.add("the pick");
    } else if (!outcome.exploration().fits(point)) {
      notes.add("too large");
    }
    return String.join(", ", notes);
  }
}
