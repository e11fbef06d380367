package merit.synth.asic;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.HashMap;
import java.util.Map;
import merit.ref.ToolException;

/**
 * What OpenSTA found.
 *
 * @param nanoseconds the shortest clock period, with clock-to-output and setup times
 * @param watts the logic's power at that period, for each group of cells that was asked for
 * @param paths OpenSTA's report of the longest paths
 */
public record Timing(
    double nanoseconds, String from, String to, Map<String, Double> watts, String paths) {
  // No process is outside these, so a figure that is comes from a wrong unit or an untimed design.
  private static final double MIN_NANOSECONDS = 0.01;
  private static final double MAX_NANOSECONDS = 10_000;
  private static final double MAX_WATTS = 10_000;

  /** From the result that timing.tcl writes. */
  static Timing parse(String json, String paths) {
    JsonNode result;
    try {
      result = new ObjectMapper().readTree(json);
    } catch (JsonProcessingException e) {
      throw new ToolException("cannot read what sta found: " + json, e);
    }
    double nanoseconds = result.path("nanoseconds").asDouble();
    if (!(nanoseconds >= MIN_NANOSECONDS && nanoseconds <= MAX_NANOSECONDS)) {
      throw new ToolException("sta found an implausible clock period: " + nanoseconds + " ns");
    }
    Map<String, Double> watts = new HashMap<>();
    for (Map.Entry<String, JsonNode> group : result.path("watts").properties()) {
      double power = group.getValue().asDouble(Double.NaN);
      if (!(power >= 0 && power <= MAX_WATTS)) {
        throw new ToolException("sta found an implausible power: " + power + " W");
      }
      watts.put(group.getKey(), power);
    }
    return new Timing(
        nanoseconds, result.path("from").asText(), result.path("to").asText(), watts, paths);
  }
}
