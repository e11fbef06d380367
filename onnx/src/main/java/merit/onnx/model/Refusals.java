package merit.onnx.model;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import merit.compiler.network.Origin;
import merit.ref.BadInputException;
import org.jspecify.annotations.Nullable;

/** All that stands in a model's way, with one line for each operator. */
public final class Refusals {
  private static final int MOST_SHOWN = 3;

  private record Group(Set<String> names, Set<String> reasons) {}

  private final Map<String, Group> nodes = new LinkedHashMap<>();
  private final Map<String, Set<String>> tensors = new LinkedHashMap<>();

  public void add(Origin node, @Nullable String reason) {
    Group group =
        nodes.computeIfAbsent(
            node.operator(), unused -> new Group(new LinkedHashSet<>(), new LinkedHashSet<>()));
    group.names.add(node.name());
    group.reasons.add(String.valueOf(reason).lines().findFirst().orElse(""));
  }

  /** {@code kind} is a word such as "input". */
  public void add(String kind, String name, @Nullable String reason) {
    tensors
        .computeIfAbsent(kind + " %s: " + reason, unused -> new LinkedHashSet<>())
        .add("'" + name + "'");
  }

  /** A kernel's fault, so that equal faults of two kernels read the same. */
  public static String withoutPosition(BadInputException fault) {
    return String.valueOf(fault.getMessage())
        .replaceFirst("^\\S+\\.merit:\\d+:\\d+: (error: )?", "");
  }

  public boolean isEmpty() {
    return nodes.isEmpty() && tensors.isEmpty();
  }

  /** The lines, each after a line break. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    tensors.forEach(
        (line, names) ->
            text.append(
                "\n  " + line.replaceFirst("%s", Matcher.quoteReplacement(some(names, ", ")))));
    nodes.forEach(
        (operator, group) ->
            text.append(
                "\n  node%s %s (%s): %s"
                    .formatted(
                        group.names.size() > 1 ? "s" : "",
                        some(group.names, ", "),
                        operator,
                        some(group.reasons, "; "))));
    return text.toString();
  }

  private static String some(Set<String> items, String separator) {
    return items.stream().limit(MOST_SHOWN).collect(joining(separator))
        + (items.size() > MOST_SHOWN ? " and " + (items.size() - MOST_SHOWN) + " more" : "");
  }
}
