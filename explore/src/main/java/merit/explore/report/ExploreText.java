package merit.explore.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import merit.explore.DesignPoint;
import merit.explore.Exploration;
import merit.explore.Outcome;
import merit.synth.area.Quantity;

/** An outcome in words, for the terminal and the page. */
public record ExploreText(Outcome outcome) {
  /** The builds that are worth a look. */
  public String tables() {
    StringBuilder text = new StringBuilder();
    tablesByTitle().forEach((title, table) -> text.append(title + ":\n" + table.text() + "\n"));
    return text.toString();
  }

  public String pick() {
    StringBuilder text = new StringBuilder();
    answers().forEach((label, answer) -> text.append("%-11s %s%n".formatted(label, answer)));
    return text.toString();
  }

  Map<String, BuildTable> tablesByTitle() {
    Exploration found = outcome.exploration();
    Map<String, BuildTable> tables = new LinkedHashMap<>();
    if (found.spaces().size() > 1) {
      tables.put("The best for each value of the lists", new BuildTable(outcome, found.sweep()));
    }
    if (!found.front().equals(found.sweep())) {
      tables.put("Faster than all with less logic", new BuildTable(outcome, found.front()));
    }
    tables.put("The presets", new BuildTable(outcome, List.copyOf(found.presets().values())));
    return tables;
  }

  Map<String, String> answers() {
    DesignPoint pick = outcome.pick();
    Map<String, String> answers = new LinkedHashMap<>();
    answers.put("The pick", pick.build().flags());
    List<String> amounts = new ArrayList<>();
    outcome.exploration().limits().technology().quantities().forEach(q -> amounts.add(area(q)));
    answers.put("Area", String.join("; ", amounts));
    List<String> cycles = new ArrayList<>();
    for (int number = 0; number < outcome.names().size(); number++) {
      cycles.add(outcome.names().get(number) + ": " + cycles(number));
    }
    answers.put("Cycles", String.join("; ", cycles));
    answers.put(
        "Limited by", BuildTable.limit(pick) + ". " + pick.prediction().bottleneck().meaning());
    for (DesignPoint gap : outcome.exploration().gaps()) {
      String values =
          outcome.exploration().swept().stream()
              .map(option -> option.setting(option.of(gap.build())))
              .collect(Collectors.joining(" "));
      answers.merge("Left out", values + ": " + gap.prediction().refusal(), (a, b) -> a + "; " + b);
    }
    return answers;
  }

  private String area(Quantity quantity) {
    long amount = outcome.pick().area().of(quantity);
    Long limit = outcome.exploration().limits().most().get(quantity);
    return quantity.describe(amount)
        + (limit == null
            ? ""
            : String.format(Locale.ROOT, ", %.0f %% of the limit", 100.0 * amount / limit))
        + outcome
            .synthesized()
            .map(area -> area.of(quantity))
            .map(real -> " (synthesis: " + quantity.describe(real) + error(amount, real) + ")")
            .orElse("");
  }

  private String cycles(int number) {
    long predicted = outcome.pick().prediction().cycles().get(number);
    if (outcome.measuredCycles().isEmpty()) {
      return "%,d predicted, not run".formatted(predicted);
    }
    long measured = outcome.measuredCycles().get(number);
    return "%,d predicted, %,d measured on the RTL%s"
        .formatted(predicted, measured, error(predicted, measured));
  }

  private static String error(long predicted, long measured) {
    return String.format(
        Locale.ROOT, ", off by %+.1f %%", 100.0 * (predicted - measured) / Math.max(1, measured));
  }
}
