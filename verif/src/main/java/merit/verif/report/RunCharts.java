package merit.verif.report;

import static merit.verif.report.Markup.GRID;
import static merit.verif.report.Markup.WIDTH;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers.Counter;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.CycleKind;
import merit.verif.cosim.Measurement;
import merit.verif.report.Svg.Anchor;

/** The charts of one run on the RTL. */
final class RunCharts {
  private RunCharts() {}

  /** One bar for each use of a cycle. */
  static String split(JsonNode report) {
    Svg svg = new Svg(WIDTH, 22 * CycleKind.values().length + 4, "Where the cycles went");
    int y = 13;
    for (CycleKind kind : CycleKind.values()) {
      double share = Limit.share(report, kind);
      svg.text(200, y, Anchor.END, kind.label());
      svg.rect(210, y - 8, 540 * share, 16, Limit.holding(kind).colour());
      svg.text(216 + 540 * share, y, Anchor.START, Markup.percent(share));
      y += 22;
    }
    return svg.toString();
  }

  /** Operations per cycle against operations per byte moved, both on logarithmic scales. */
  static String roofline(CoSimulation.Result run, double bytesPerCycle) {
    Measurement measured = run.measurement();
    BuildConfig build = run.compiled().descriptor().build();
    boolean isDense = run.compiled().plan().form().dense() != null;
    int roof = isDense ? build.macs() : build.alus();
    double operations = (double) run.compiled().kernel().operations();
    double intensity = log2(operations / (measured.readBytes() + measured.writeBytes()));
    double speed = log2(operations / measured.cycles());
    double ridge = log2(roof / bytesPerCycle);
    double left = Math.floor(Math.min(intensity, ridge)) - 3;
    double right = Math.ceil(Math.max(intensity, ridge)) + 2;
    double bottom = Math.floor(Math.min(speed - 1, left + log2(bytesPerCycle)));
    double top = Math.ceil(log2(roof)) + 1;
    DoubleUnaryOperator x = v -> 70 + (WIDTH - 100) * (v - left) / (right - left);
    DoubleUnaryOperator y = v -> 270 - 240 * (v - bottom) / (top - bottom);

    Svg svg = new Svg(WIDTH, 315, "Roofline");
    for (int v = (int) left; v <= right; v++) {
      svg.line(GRID, 1, x.applyAsDouble(v), 30, x.applyAsDouble(v), 270);
      svg.text(x.applyAsDouble(v), 282, Anchor.MIDDLE, powerOfTwo(v));
    }
    for (int v = (int) bottom; v <= top; v++) {
      svg.line(GRID, 1, 70, y.applyAsDouble(v), WIDTH - 30, y.applyAsDouble(v));
      svg.text(62, y.applyAsDouble(v), Anchor.END, powerOfTwo(v));
    }
    svg.text(0, 10, Anchor.START, "operations per cycle");
    svg.text(WIDTH / 2.0, 302, Anchor.MIDDLE, "operations per byte moved on the bus");
    double peak = y.applyAsDouble(log2(roof));
    svg.line(
        "#555",
        2,
        70,
        y.applyAsDouble(left + log2(bytesPerCycle)),
        x.applyAsDouble(ridge),
        peak,
        WIDTH - 30,
        peak);
    svg.text(
        WIDTH - 30,
        10,
        Anchor.END,
        String.format(
            Locale.ROOT,
            "limits: %d %s, %.1f bytes a cycle",
            roof,
            isDense ? "MACs" : "ALUs",
            bytesPerCycle));
    svg.dot(x.applyAsDouble(intensity), y.applyAsDouble(speed), 6, Markup.colour(0));
    svg.text(x.applyAsDouble(intensity), y.applyAsDouble(speed) + 17, Anchor.MIDDLE, "this run");
    return svg.toString();
  }

  /** For each TAU, the share of cycles in which it took a piece, issued, and sent a line. */
  static String timeline(Measurement measured) {
    List<String> names = List.of("fetch", "compute", "write");
    List<List<Counter>> counters =
        List.of(
            List.of(Counter.FILLS), List.of(Counter.POINTS, Counter.EXTRA), List.of(Counter.LINES));
    List<Measurement.Sample> samples = new ArrayList<>(measured.timeline());
    samples.removeIf(sample -> sample.cycle() >= measured.cycles());
    samples.add(new Measurement.Sample(measured.cycles(), measured.taus()));
    int band = 22;
    int pitch = names.size() * (band + 2) + 10;
    int axis = measured.taus().size() * pitch;
    double scale = (WIDTH - 160.0) / measured.cycles();

    Svg svg = new Svg(WIDTH, axis + 34, "Timeline");
    for (int tau = 0; tau < measured.taus().size(); tau++) {
      svg.text(0, tau * pitch + 1.5 * band + 2, Anchor.START, "TAU " + tau);
      for (int row = 0; row < names.size(); row++) {
        int base = tau * pitch + (row + 1) * (band + 2);
        svg.text(112, base - band / 2.0, Anchor.END, names.get(row));
        svg.rect(120, base - band, WIDTH - 160, band, "#f3f3f3");
        DoubleStream.Builder outline = DoubleStream.builder().add(120).add(base);
        long cycle = 0;
        long count = 0;
        for (Measurement.Sample sample : samples) {
          long now = counters.get(row).stream().mapToLong(sample.taus().get(tau)::get).sum();
          double level =
              base
                  - band
                      * Math.min(1, (now - count) / (double) Math.max(1, sample.cycle() - cycle));
          outline.add(120 + cycle * scale).add(level).add(120 + sample.cycle() * scale).add(level);
          cycle = sample.cycle();
          count = now;
        }
        svg.area(Markup.colour(row), outline.add(WIDTH - 40).add(base).build().toArray());
      }
    }
    for (int quarter = 0; quarter <= 4; quarter++) {
      long cycle = measured.cycles() * quarter / 4;
      svg.text(120 + cycle * scale, axis + 2, Anchor.MIDDLE, Markup.count(cycle));
    }
    svg.text(
        WIDTH / 2.0 + 40, axis + 22, Anchor.MIDDLE, "cycle; a full band means busy in every cycle");
    return svg.toString();
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }

  private static String powerOfTwo(int exponent) {
    return exponent < 0 ? "1/" + (1L << -exponent) : String.valueOf(1L << exponent);
  }
}
