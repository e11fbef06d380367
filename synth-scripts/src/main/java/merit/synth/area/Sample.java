package merit.synth.area;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import merit.ref.contract.BuildConfig;
import merit.ref.io.Resources;

/** One synthesized build, part by part. */
record Sample(Technology technology, BuildConfig build, Map<Quantity, Map<Part, Long>> amounts) {
  private static final String FILE = "samples.csv";

  static Sample of(Technology technology, BuildConfig build, ModuleAreas areas) {
    Map<Quantity, Map<Part, Long>> amounts = new EnumMap<>(Quantity.class);
    for (Quantity quantity : technology.quantities()) {
      Map<Part, Long> parts = new EnumMap<>(Part.class);
      Arrays.stream(Part.values()).forEach(part -> parts.put(part, part.in(areas, quantity)));
      amounts.put(quantity, parts);
    }
    return new Sample(technology, build, amounts);
  }

  static List<Sample> shipped() {
    return parse(Resources.text(Sample.class, FILE));
  }

  /** A row of only a technology and a build is one that has yet to be synthesized. */
  static List<Sample> parse(String csv) {
    Map<List<String>, Sample> samples = new LinkedHashMap<>();
    for (String line : csv.lines().skip(1).toList()) {
      List<String> cells = List.of(line.split(",", -1));
      Sample sample =
          samples.computeIfAbsent(
              cells.subList(0, 2),
              key ->
                  new Sample(
                      Technology.valueOf(key.get(0).toUpperCase(Locale.ROOT)),
                      BuildConfig.ofFlags(key.get(1)),
                      new EnumMap<>(Quantity.class)));
      if (cells.size() > 2) {
        Map<Part, Long> parts = new EnumMap<>(Part.class);
        for (Part part : Part.values()) {
          parts.put(part, Long.parseLong(cells.get(3 + parts.size())));
        }
        sample.amounts.put(Quantity.valueOf(cells.get(2)), parts);
      }
    }
    return new ArrayList<>(samples.values());
  }

  static String csv(List<Sample> samples) {
    StringJoiner header = new StringJoiner(",", "technology,build,quantity,", "\n");
    Arrays.stream(Part.values()).forEach(part -> header.add(part.name()));
    StringBuilder text = new StringBuilder(header.toString());
    for (Sample one : samples) {
      one.amounts.forEach(
          (quantity, parts) -> {
            text.append(one.technology)
                .append(',')
                .append(one.build.flags())
                .append(',')
                .append(quantity);
            parts.values().forEach(amount -> text.append(',').append(amount));
            text.append('\n');
          });
    }
    return text.toString();
  }

  long of(Quantity quantity, Part part) {
    return Objects.requireNonNull(amounts.get(quantity)).getOrDefault(part, 0L);
  }

  Area area() {
    Map<Quantity, Long> totals = new EnumMap<>(Quantity.class);
    amounts.forEach(
        (quantity, parts) -> parts.values().forEach(one -> totals.merge(quantity, one, Long::sum)));
    return new Area(totals, true);
  }
}
