package merit.explore.report;

import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import merit.explore.Bottleneck;
import merit.explore.DesignPoint;
import merit.explore.Exploration;
import merit.explore.Outcome;
import merit.synth.area.Quantity;
import merit.verif.report.Markup;
import merit.verif.report.Svg;
import merit.verif.report.Svg.Anchor;

/** Each build as a dot in the colour of what limits it, with the Pareto front and the presets. */
final class FrontChart {
  private static final int LEFT = 60;
  private static final int RIGHT = Markup.WIDTH - 20;
  private static final int TOP = 50;
  private static final int BOTTOM = 420;
  private static final String INK = "#222";

  private final Outcome outcome;
  private final Exploration found;
  private final Quantity logic;
  private final List<DesignPoint> presets;
  private final LogAxis across;
  private final LogAxis up;
  private final Svg svg = new Svg(Markup.WIDTH, BOTTOM + 45, "Predicted cycles against logic");

  FrontChart(Outcome outcome) {
    this.outcome = outcome;
    found = outcome.exploration();
    logic = found.limits().technology().logic();
    presets = found.presets().values().stream().filter(one -> one.prediction().runs()).toList();
    List<DesignPoint> all = Stream.concat(found.points().stream(), presets.stream()).toList();
    across =
        LogAxis.around(
            LongStream.concat(all.stream().mapToLong(found::logic), limit()), LEFT, RIGHT);
    up = LogAxis.around(all.stream().mapToLong(DesignPoint::cycles), BOTTOM, TOP);
  }

  String svg() {
    grid();
    legend();
    limit()
        .forEach(
            most -> {
              svg.line("#b00020", 1, across.at(most), TOP, across.at(most), BOTTOM);
              svg.text(across.at(most) - 5, TOP + 8, Anchor.END, "limit");
            });
    List<DesignPoint> front = found.front();
    svg.line(
        "#888",
        1.5,
        front.stream().flatMap(one -> Stream.of(x(one), y(one))).mapToDouble(v -> v).toArray());
    found.points().forEach(point -> dot(point, front.contains(point) ? 5 : 2.5));
    for (DesignPoint preset : presets) {
      double x = x(preset);
      double y = y(preset);
      svg.line(INK, 1.5, x - 9, y, x, y - 9, x + 9, y, x, y + 9, x - 9, y);
      dot(preset, 4);
      svg.text(x, y - 19, Anchor.MIDDLE, found.presetOf(preset).orElseThrow().toString());
    }
    DesignPoint pick = outcome.pick();
    svg.ring(x(pick), y(pick), 11, INK);
    svg.text(x(pick) - 12, y(pick) + 14, Anchor.END, "the pick");
    return svg.toString();
  }

  private void grid() {
    for (long tick : across.ticks()) {
      svg.line(Markup.GRID, 1, across.at(tick), TOP, across.at(tick), BOTTOM);
      svg.text(across.at(tick), BOTTOM + 12, Anchor.MIDDLE, LogAxis.label(tick));
    }
    for (long tick : up.ticks()) {
      svg.line(Markup.GRID, 1, LEFT, up.at(tick), RIGHT, up.at(tick));
      svg.text(LEFT - 6, up.at(tick), Anchor.END, LogAxis.label(tick));
    }
    svg.text((LEFT + RIGHT) / 2.0, BOTTOM + 32, Anchor.MIDDLE, logic.label());
    svg.text(4, TOP - 14, Anchor.START, "predicted cycles");
  }

  private void legend() {
    svg.text(190, 12, Anchor.START, "limited by:");
    double x = 265;
    for (Bottleneck one : Bottleneck.values()) {
      svg.legend(x, 12, colour(one), one.label());
      x += 105;
    }
    if (!found.points().stream().allMatch(found::fits)) {
      svg.legend(x, 12, Markup.NEUTRAL, "too large");
    }
  }

  private void dot(DesignPoint point, double radius) {
    boolean coloured = found.fits(point) || presets.contains(point);
    svg.dot(
        x(point),
        y(point),
        radius,
        coloured ? colour(point.prediction().bottleneck()) : Markup.NEUTRAL,
        "%,d cycles, %s; limited by %s%n%s"
            .formatted(
                point.cycles(),
                logic.describe(found.logic(point)),
                BuildTable.limit(point),
                point.build().flags()));
  }

  /** A limit far beyond all builds would squeeze them into a corner. */
  private LongStream limit() {
    long largest = found.points().stream().mapToLong(found::logic).max().orElse(0);
    return Stream.ofNullable(found.limits().most().get(logic))
        .mapToLong(most -> most)
        .filter(most -> most <= 4 * largest);
  }

  private double x(DesignPoint point) {
    return across.at(found.logic(point));
  }

  private double y(DesignPoint point) {
    return up.at(point.cycles());
  }

  private static String colour(Bottleneck bottleneck) {
    return Markup.colour(List.of(Bottleneck.values()).indexOf(bottleneck));
  }
}
