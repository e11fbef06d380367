package merit.verif.report;

import static merit.verif.report.Markup.count;
import static merit.verif.report.Markup.escape;
import static merit.verif.report.Markup.percent;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;

/**
 * What a person asks first about a run: is it right, how long did it take, and why.
 *
 * @param report the entries of the JSON report
 * @param memoryShare the run's traffic, as a share of what the memory could move in that time
 */
record Summary(JsonNode report, double memoryShare) {
  /** DRAM that serves several streams gets little further than this. */
  private static final double MEMORY_BUSY = 0.7;

  String html() {
    StringBuilder rows = new StringBuilder(result());
    if (report.path("cycles").asLong() > 0) {
      rows.append(cycles()).append(limit()).append(slowestLayer());
    } else {
      rows.append(row("Cycles", "Not measured", "Only a run on the RTL counts cycles."));
    }
    report.path("warnings").forEach(text -> rows.append(row("Note", "", text.asText())));
    String style = report.path("mismatches").asLong() > 0 ? "summary failed" : "summary";
    return "<table class=\"" + style + "\">\n" + rows + "</table>\n";
  }

  private String result() {
    JsonNode mismatches = report.path("mismatches");
    if (!mismatches.isNumber()) {
      String engine = report.path("engine").asText();
      return row("Result", "Not compared", "The " + engine + " engine ran alone.");
    }
    return mismatches.asLong() == 0
        ? row("Result", "Match", "Every output of the RTL equals the golden model's.")
        : row(
            "Result",
            "Mismatch",
            "Elements that differ from the golden model: " + count(mismatches.asLong()) + ".");
  }

  private String cycles() {
    long cycles = report.path("cycles").asLong();
    long alus = report.path("alus").asLong();
    long macs = report.path("macs").asLong();
    long samples = report.path("samples").asLong();
    String peak = macs > alus ? count(macs) + " 8-bit MACs a cycle" : count(alus) + " ALUs";
    return row(
        "Cycles",
        count(cycles) + (samples > 1 ? " for " + count(samples) + " samples" : ""),
        "The compiler predicted %s. The %s operations use %s of the build's %s."
            .formatted(
                count(report.path("predictedCycles").asLong()),
                count(report.path("operations").asLong()),
                percent(macShare()),
                peak));
  }

  private double macShare() {
    long peak = Math.max(report.path("alus").asLong(), report.path("macs").asLong());
    return report.path("operations").asDouble() / report.path("cycles").asDouble() / (double) peak;
  }

  private String limit() {
    String memory = "The memory ran at " + percent(memoryShare) + " of its peak";
    boolean memoryIsBusy = memoryShare >= MEMORY_BUSY;
    if (!Limit.isCounted(report)) {
      return row(
          "Limited by",
          memoryIsBusy ? "Probably memory bandwidth" : "Not known",
          memory + ". This build has no counters; --counters yes shows where the cycles go.");
    }
    Limit limit = Limit.of(report);
    String symptom = percent(limit.share(report)) + " of the cycles " + limit.symptom + ". ";
    if (limit == Limit.WORK && macShare() < Limit.WORK.share(report) / 2) {
      symptom += "Most of the dense lanes' MACs went unused; merit explain shows the mapping. ";
    }
    if (limit != Limit.READS && limit != Limit.WRITES) {
      return row("Limited by", limit.headline, symptom + memory + ".");
    }
    return memoryIsBusy
        ? row("Limited by", "Memory bandwidth", symptom + memory + ".")
        : row(
            "Limited by",
            limit.headline,
            symptom + memory + ", so look at latency, small buffers or short bursts.");
  }

  private String slowestLayer() {
    return report
        .path("layers")
        .valueStream()
        .max(Comparator.comparingLong(layer -> layer.path("cycles").asLong()))
        .map(
            layer ->
                row(
                    "Slowest layer",
                    layer.path("name").asText(),
                    "It took %s of the cycles."
                        .formatted(
                            percent(
                                layer.path("cycles").asDouble()
                                    / report.path("cycles").asDouble()))))
        .orElse("");
  }

  private static String row(String question, String answer, String detail) {
    String lead = answer.isEmpty() ? "" : "<strong>" + escape(answer) + "</strong><br>";
    return "<tr><th>" + question + "<td>" + lead + escape(detail) + "\n";
  }
}
