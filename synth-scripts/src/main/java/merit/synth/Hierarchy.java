package merit.synth;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import merit.hdl.core.Rtl;

/** The structure of generated RTL, read from its text, whose layout the generator fixes. */
public record Hierarchy(Rtl rtl) {
  private static final Pattern INSTANCE = Pattern.compile("(?m)^  (\\w+) \\w+ \\($");
  private static final Pattern INPUT = Pattern.compile("(?m)^ +input +wire +(\\[\\S+ +)?(\\w+)");

  public String text(String module) {
    return Objects.requireNonNull(rtl.modules().get(module), module);
  }

  /** The module with its ports and nothing else. */
  public String shell(String module) {
    String text = text(module);
    return text.substring(text.indexOf("module " + module), text.indexOf("\n);"))
        + "\n);\nendmodule\n";
  }

  /** The module of each instance in this one. */
  public List<String> children(String module) {
    return INSTANCE.matcher(text(module)).results().map(instance -> instance.group(1)).toList();
  }

  /** How often each module occurs in the design. */
  public Map<String, Long> counts() {
    Map<String, Long> counts = new TreeMap<>(Map.of(rtl.top(), 1L));
    List<String> usersFirst = new ArrayList<>(rtl.modules().keySet());
    Collections.reverse(usersFirst);
    for (String module : usersFirst) {
      long times = counts.getOrDefault(module, 0L);
      children(module).forEach(child -> counts.merge(child, times, Long::sum));
    }
    return counts;
  }

  /** The top module's inputs; a vector's name ends in {@code [*]}. */
  List<String> inputs() {
    return INPUT
        .matcher(text(rtl.top()))
        .results()
        .map(port -> port.group(2) + (port.group(1) == null ? "" : "[*]"))
        .toList();
  }
}
