package merit.synth.asic;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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

  static Timing parse(String output, Supplier<String> paths) {
    List<List<String>> results =
        output
            .lines()
            .filter(l -> l.startsWith("result "))
            .map(l -> List.of(l.split(" ")))
            .toList();
    // OpenSTA goes on after an error, and its exit status does not tell.
    if (results.isEmpty() || output.lines().anyMatch(line -> line.startsWith("Error"))) {
      throw new ToolException(
          "sta failed:\n" + output.lines().limit(20).collect(Collectors.joining("\n")));
    }
    List<String> path = results.get(0);
    Map<String, Double> watts =
        results.stream()
            .skip(1)
            .collect(Collectors.toMap(r -> r.get(2), r -> Double.parseDouble(r.get(3))));
    return new Timing(
        Double.parseDouble(path.get(2)), path.get(3), path.get(4), watts, paths.get());
  }
}
