package merit.verif.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import merit.verif.cosim.CoSimulation;
import merit.verif.sim.MemoryModel;

/** One HTML page that needs no other file and runs no script. All text is escaped here. */
public final class Page {
  private static final String STYLE =
      """
      body { font: 15px/1.45 sans-serif; color: #222; background: #fff; max-width: 860px; margin: 2em auto; padding: 0 1em }
      h1 { font-size: 1.4em; overflow-wrap: anywhere }
      h2 { font-size: 1.1em; margin-top: 1.8em; border-bottom: 1px solid #ddd }
      table { border-collapse: collapse }
      th, td { text-align: left; vertical-align: top; padding: 1px 16px 1px 0 }
      th { font-weight: normal; color: #555 }
      pre, section { overflow-x: auto }
      pre { font-size: 12px; background: #f6f6f6; padding: 1em }
      svg { max-width: 100% }
      """;

  /** A titled part of a page. */
  public static final class Section {
    private final String html;

    private Section(String title, String body) {
      html = "<h2>" + Markup.escape(title) + "</h2>\n<section>\n" + body + "</section>\n";
    }

    /** Names and values, as they go into the JSON report. Lists and maps become inner tables. */
    public static Section figures(String title, Map<String, ?> figures) {
      return new Section(title, cell(new ObjectMapper().valueToTree(figures)));
    }
  }

  private Page() {}

  /** The cycle split, the roofline, the timeline and the tiling of a run. */
  public static List<Section> sectionsOf(CoSimulation.Result run, MemoryModel memory) {
    double wordsPerCycle = memory.peakWordsPerCycle(run.compiled().descriptor().build());
    return List.of(
        new Section("Where the cycles went", RunCharts.split(run.measurement())),
        new Section("Roofline", RunCharts.roofline(run, wordsPerCycle)),
        new Section("Timeline", RunCharts.timeline(run.measurement())),
        new Section("Tiling", "<pre>" + Markup.escape(run.compiled().explain()) + "</pre>\n"));
  }

  public static String of(String title, List<Section> sections) {
    return "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width\">\n<title>"
        + Markup.escape(title)
        + "</title>\n<style>\n"
        + STYLE
        + "</style>\n<h1>"
        + Markup.escape(title)
        + "</h1>\n"
        + sections.stream().map(section -> section.html).collect(Collectors.joining())
        + "</html>\n";
  }

  private static String cell(JsonNode value) {
    if (value.isIntegralNumber()) {
      return String.format(Locale.ROOT, "%,d", value.longValue());
    } else if (value.isNumber()) {
      return String.format(Locale.ROOT, "%.3f", value.doubleValue());
    } else if (value.isValueNode()) {
      return value.isNull() ? "not measured" : Markup.escape(value.asText());
    } else if (value.isEmpty()) {
      return "none";
    }
    StringBuilder rows = new StringBuilder("<table>\n");
    if (value.isArray()) {
      value.forEach(item -> rows.append("<tr><td>" + cell(item) + "\n"));
    }
    value
        .properties()
        .forEach(
            entry ->
                rows.append(
                    "<tr><th>"
                        + Markup.escape(entry.getKey())
                        + "<td>"
                        + cell(entry.getValue())
                        + "\n"));
    return rows + "</table>\n";
  }
}
