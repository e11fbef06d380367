package merit.verif.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Tables of our own figures and names, which may hold a comma but no quote. */
public final class Csv {
  private Csv() {}

  /** The rows are objects with the same keys, and there is at least one. */
  public static String of(JsonNode rows) {
    StringJoiner lines = new StringJoiner("\n", "", "\n");
    lines.add(
        rows.get(0).properties().stream().map(Map.Entry::getKey).collect(Collectors.joining(",")));
    rows.forEach(
        row ->
            lines.add(
                row.valueStream()
                    .map(value -> value.asText(""))
                    .map(text -> text.contains(",") ? '"' + text + '"' : text)
                    .collect(Collectors.joining(","))));
    return lines.toString();
  }
}
