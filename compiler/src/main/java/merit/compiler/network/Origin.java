package merit.compiler.network;

import java.util.List;
import java.util.stream.Collectors;

/** A node of the model, or a nest of the file, that a kernel came from. */
public record Origin(String name, String operator) {
  /** A line for each. A name from a model could otherwise end its comment and be read as source. */
  public static String comments(List<Origin> origins) {
    return origins.stream()
        .map(origin -> "# " + origin.toString().replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?") + "\n")
        .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return name + " (" + operator + ")";
  }
}
