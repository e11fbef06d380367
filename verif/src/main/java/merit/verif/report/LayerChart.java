package merit.verif.report;

import static merit.verif.report.Markup.WIDTH;

import com.fasterxml.jackson.databind.JsonNode;
import merit.verif.report.Svg.Anchor;

/** A network's layers in order, as bars of their cycles, or else of their operations. */
final class LayerChart {
  private static final int LEFT = 200;
  private static final int SPAN = WIDTH - LEFT - 110;
  private static final int PITCH = 18;
  private static final int NAME_LENGTH = 26;

  private LayerChart() {}

  /** {@code report} holds the entries of the JSON report. */
  static String of(JsonNode report) {
    JsonNode layers = report.path("layers");
    String unit = report.path("cycles").asLong() > 0 ? "cycles" : "operations";
    long longest = layers.valueStream().mapToLong(l -> l.path(unit).asLong()).max().orElse(0);
    int y = Limit.isCounted(report) ? 52 : 32;
    Svg svg = new Svg(WIDTH, y + PITCH * layers.size(), "The " + unit + " of each layer");
    svg.text(LEFT, y - 20, Anchor.START, unit);
    if (Limit.isCounted(report)) {
      double x = 10;
      for (Limit limit : Limit.values()) {
        svg.legend(x, 10, limit.colour(), limit.label);
        x += 36 + 6.5 * limit.label.length();
      }
    }
    for (JsonNode layer : layers) {
      long amount = layer.path(unit).asLong();
      double length = (double) SPAN * amount / Math.max(1, longest);
      svg.text(LEFT - 8, y, Anchor.END, shortened(layer.path("name").asText()));
      bar(svg, layer, y - 7, length);
      svg.text(LEFT + length + 6, y, Anchor.START, Markup.count(amount));
      y += PITCH;
    }
    return svg.toString();
  }

  private static void bar(Svg svg, JsonNode layer, double top, double length) {
    if (!Limit.isCounted(layer)) {
      svg.rect(LEFT, top, length, 14, Markup.colour(0));
      return;
    }
    double x = LEFT;
    for (Limit limit : Limit.values()) {
      double part = length * limit.share(layer);
      svg.rect(x, top, part, 14, limit.colour());
      x += part;
    }
  }

  private static String shortened(String name) {
    return name.codePointCount(0, name.length()) <= NAME_LENGTH
        ? name
        : name.substring(0, name.offsetByCodePoints(0, NAME_LENGTH - 1)) + "…";
  }
}
