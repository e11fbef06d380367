package merit.synth.liberty;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import merit.ref.io.Resources;

/** Writes our own small library, for machines that have no other. */
final class GenericCells {
  private static final double UNIT_PICOFARADS = 0.01;
  private static final double UNIT_NANOSECONDS = 0.018;
  private static final double MAX_FANOUT = 50;

  /** The share of an input's transition time that adds to the delay. */
  private static final double SLEW_SHARE = 0.1;

  /** Both axes of the template in generic.lib. ABC needs three points, all above 0. */
  private static final List<Double> POINTS = List.of(0.05, 0.3, 1.0);

  private static final String SETUP =
      "timing () { related_pin : \"CLK\"; timing_type : setup_rising;"
          + " rise_constraint (scalar) { values (\"0.18\"); }"
          + " fall_constraint (scalar) { values (\"0.18\"); } }";
  private static final Pattern DRIVE = Pattern.compile("\\{([\\d.]+) ([\\d.]+)}");
  private static final Pattern INPUT = Pattern.compile("[A-D]");

  private GenericCells() {}

  static String liberty() {
    String logic =
        Resources.text(GenericCells.class, "generic_cells.csv")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(line -> cell(List.of(line.split(", *", -1))))
            .collect(Collectors.joining());
    String frame = Resources.text(GenericCells.class, "generic.lib");
    return DRIVE
        .matcher(frame.replace("SETUP", SETUP).replace("LOGIC", logic))
        .replaceAll(d -> tables(Double.parseDouble(d.group(1)), Double.parseDouble(d.group(2))));
  }

  private static String cell(List<String> row) {
    List<String> outputs = row.subList(5, row.size());
    String first = outputs.get(0).substring(outputs.get(0).indexOf('='));
    List<String> inputs =
        INPUT.matcher(first).results().map(MatchResult::group).distinct().sorted().toList();
    double load = UNIT_PICOFARADS * Double.parseDouble(row.get(2));
    double maxLoad = UNIT_PICOFARADS * MAX_FANOUT / Double.parseDouble(row.get(3));
    var text =
        new StringBuilder("  cell (%s) {\n    area : %s;\n".formatted(row.get(0), row.get(1)));
    for (String input : inputs) {
      text.append("    pin (%s) { direction : input; capacitance : %s; }\n".formatted(input, load));
    }
    for (String output : outputs) {
      String[] sides = output.split("=", -1);
      text.append(
          "    pin (%s) {\n      direction : output; function : \"%s\"; max_capacitance : %s;\n"
              .formatted(sides[0], sides[1], maxLoad));
      for (String input : inputs) {
        text.append(
            "      timing () { related_pin : \"%s\"; timing_sense : %s; {%s %s} }\n"
                .formatted(input, sense(sides[1]), row.get(3), row.get(4)));
      }
      text.append("    }\n");
    }
    return text.append("  }\n").toString();
  }

  private static String sense(String function) {
    if (function.contains("^") || function.lastIndexOf('!') > 0) {
      return "non_unate";
    }
    return function.startsWith("!") ? "negative_unate" : "positive_unate";
  }

  /** Delay and transition time grow in a line with the load. */
  private static String tables(double resistance, double parasitic) {
    double slope = UNIT_NANOSECONDS * resistance / UNIT_PICOFARADS;
    String delay = values(UNIT_NANOSECONDS * parasitic, slope, SLEW_SHARE);
    String transition = values(2 * UNIT_NANOSECONDS, slope, 0);
    return "\n cell_rise%1$s cell_fall%1$s rise_transition%2$s fall_transition%2$s"
        .formatted(delay, transition);
  }

  private static String values(double base, double byLoad, double bySlew) {
    StringJoiner rows = new StringJoiner(", ", " (delay) { values (", "); }\n");
    for (double slew : POINTS) {
      StringJoiner row = new StringJoiner(", ", "\"", "\"");
      POINTS.forEach(
          load ->
              row.add(String.format(Locale.ROOT, "%.4f", base + slew * bySlew + load * byLoad)));
      rows.add(row.toString());
    }
    return rows.toString();
  }
}
