package merit.verif.regression;

import static merit.ref.contract.Feature.ADDRESS_BITS;
import static merit.ref.contract.Feature.MAPPING;
import static merit.ref.contract.Feature.QOS;
import static merit.ref.contract.Feature.TERMS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildConfig.Sram;
import merit.ref.contract.Mapping;
import merit.sim.model.BuiltModel;
import merit.sim.model.VerilatorOptions.Feature;
import merit.sim.tool.Jobs;
import merit.verif.check.TrialRunner;
import merit.verif.cosim.Models;
import merit.verif.sim.Simulator;

/**
 * Measures Verilator's line coverage of the RTL under the regression. Arguments: the folder for the
 * counts, the number of kernels on each build, and the seed.
 */
public final class LineCoverage {
  private static final double GOAL = 0.98;

  /**
   * Between them, these have both SRAMs, a hub below a hub, and narrow and wide banks and buses.
   */
  private static final List<BuildConfig> BUILDS =
      List.of(
          BuildConfig.builder()
              .taus(5)
              .lanes(4)
              .accBits(16)
              .axiBits(64)
              .sram(Sram.DUAL)
              .sharedKb(3)
              .set(TERMS, 4)
              .set(MAPPING, Mapping.CELLS.number())
              .build(),
          BuildConfig.builder()
              .taus(2)
              .lanes(8)
              .axiBits(512)
              .sharedKb(4)
              .set(TERMS, 16)
              .set(MAPPING, Mapping.DSP48.number())
              .set(ADDRESS_BITS, 40)
              .set(QOS, 1)
              .build());

  private static final Pattern POINT = Pattern.compile("C '(.*)' ([0-9]+)");

  /** A block of statements, or one way out of an {@code if}, in all instances of its module. */
  record Point(String file, int line, int column, String kind) {}

  private LineCoverage() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    List<Callable<Double>> runs = new ArrayList<>();
    for (BuildConfig build : BUILDS) {
      Campaign campaign =
          new Campaign(Long.parseLong(args[2]), Integer.parseInt(args[1]), List.of(build));
      Path counts = folder.resolve("build" + runs.size() + ".dat");
      runs.add(() -> measure(campaign, counts));
    }
    System.exit(Collections.min(Jobs.callAll(runs)) >= GOAL ? 0 : 1);
  }

  private static double measure(Campaign campaign, Path counts) throws IOException {
    BuildConfig build = campaign.builds().get(0);
    BuiltModel model = Models.build(build, Models.checked(build).with(Feature.COVERAGE, true));
    Map<Point, Long> atPowerOn;
    Map<Point, Long> points;
    try (TrialRunner runner = new TrialRunner(any -> model)) {
      atPowerOn = read(runner.simulation(build).simulator(), counts);
      for (int number = 0; number < campaign.count(); number++) {
        campaign.pass(number, runner);
      }
      points = read(runner.simulation(build).simulator(), counts);
    }
    Map<String, List<String>> files = new HashMap<>();
    for (Point point : points.keySet()) {
      if (!files.containsKey(point.file())) {
        files.put(point.file(), Files.readAllLines(model.rtl().resolve(point.file())));
      }
    }
    Function<Point, String> text =
        point -> Objects.requireNonNull(files.get(point.file())).get(point.line() - 1).strip();
    // What the random state at power-on reached does not count. Entering an always @(*) must,
    // since Verilator counts that only once, at the start.
    atPowerOn.forEach(
        (point, count) -> {
          if (!text.apply(point).startsWith("always @(*)")) {
            points.merge(point, -count, Long::sum);
          }
        });
    List<Point> missed =
        points.keySet().stream().filter(p -> Objects.equals(points.get(p), 0L)).toList();
    double share = 1 - (double) missed.size() / points.size();
    StringBuilder report =
        new StringBuilder(
            "%d of %d points (%.2f %%) on %s%n  RTL in %s%n"
                .formatted(
                    points.size() - missed.size(), points.size(), 100 * share, build, model.rtl()));
    for (Point point : missed) {
      report.append(
          "  missed %s at %s:%d: %s%n"
              .formatted(point.kind(), point.file(), point.line(), text.apply(point)));
    }
    System.out.print(report);
    return share;
  }

  private static Map<Point, Long> read(Simulator simulator, Path counts) throws IOException {
    simulator.writeCoverage(counts);
    return parse(Files.readAllLines(counts));
  }

  /** Reads Verilator's counts, in which bytes 1 and 2 start each key and each value. */
  static Map<Point, Long> parse(List<String> lines) {
    Map<Point, Long> points = new LinkedHashMap<>();
    for (String line : lines) {
      Matcher point = POINT.matcher(line);
      if (point.matches()) {
        Map<String, String> keys = new HashMap<>();
        Pattern.compile("\1([^\2]*)\2([^\1]*)")
            .matcher(point.group(1))
            .results()
            .forEach(pair -> keys.put(pair.group(1), pair.group(2)));
        Function<String, String> key = name -> Objects.requireNonNull(keys.get(name), name);
        points.merge(
            new Point(
                key.apply("f"),
                Integer.parseInt(key.apply("l")),
                Integer.parseInt(key.apply("n")),
                key.apply("o")),
            Long.parseLong(point.group(2)),
            Long::sum);
      }
    }
    return points;
  }
}
