package merit.verif.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** One HTML page that needs no other file and runs no script. */
public final class Page {
  private static final String STYLE =
      """
      body { font: 15px/1.45 sans-serif; color: #222; background: #fff; max-width: 860px; margin: 2em auto; padding: 0 1em }
      h1 { font-size: 1.4em }
      h2 { font-size: 1.1em; margin-top: 1.8em; border-bottom: 1px solid #ddd }
      table { border-collapse: collapse }
      th, td { text-align: left; vertical-align: top; padding: 1px 16px 1px 0 }
      th { font-weight: normal; color: #555 }
      pre, section { overflow-x: auto }
      pre { font-size: 12px; background: #f6f6f6; padding: 1em }
      svg, img { max-width: 100% }
      img { image-rendering: pixelated; display: block }
      figure { display: inline-block; vertical-align: top; margin: 0 1em 1em 0; max-width: min(100%, 410px) }
      figcaption, code { font-size: 12px; color: #555; overflow-wrap: anywhere }
      .summary th, .summary td { padding-bottom: 0.6em }
      .summary th { white-space: nowrap }
      .summary td { overflow-wrap: anywhere }
      .summary strong { font-size: 1.15em }
      .figures { font-size: 13px; white-space: nowrap }
      .figures th, .figures td { text-align: right; padding-right: 12px }
      .figures .word { text-align: left }
      .figures tr:hover { background: #f0f0f0 }
      .failed tr:first-child td { color: #b00020 }
      """;

  /** A titled part of a page. */
  public static final class Section {
    private final String html;

    /** {@code body} is HTML. */
    public Section(String title, String body) {
      html = "<h2>" + Markup.escape(title) + "</h2>\n<section>\n" + body + "</section>\n";
    }

    static Section text(String title, String text) {
      return new Section(title, "<pre>" + Markup.escape(text) + "</pre>\n");
    }

    /** The JSON report as a table, folded away. Lists and objects become inner tables. */
    static Section figures(String title, JsonNode figures) {
      return new Section(
          title,
          "<details><summary>By their keys in the JSON report</summary>\n"
              + cell(figures)
              + "</details>\n");
    }
  }

  private Page() {}

  /** {@code opening} is HTML. */
  public static String of(String title, String opening, String command, List<Section> sections) {
    return "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width\">\n<title>"
        + Markup.escape(command)
        + "</title>\n<style>\n"
        + STYLE
        + "</style>\n<h1>"
        + Markup.escape(title)
        + "</h1>\n"
        + opening
        + "<p><code>"
        + Markup.escape(command)
        + "</code></p>\n"
        + sections.stream().map(section -> section.html).collect(Collectors.joining())
        + "</html>\n";
  }

  private static String cell(JsonNode value) {
    if (value.isIntegralNumber()) {
      return Markup.count(value.longValue());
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
