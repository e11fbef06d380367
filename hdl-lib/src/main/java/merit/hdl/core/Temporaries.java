package merit.hdl.core;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Removes the nameless wires that SpinalHDL puts around parts of expressions. One goes back into
 * its statement where Verilog's rules for widths and signs allow; the others are named after the
 * signal that they feed.
 */
final class Temporaries {
  private static final Pattern NAME = Pattern.compile("\\b_zz_\\w*");
  private static final Pattern DEFINITION = Pattern.compile("  assign (_zz_\\w*) = (.*);");
  private static final Pattern DECLARATION = Pattern.compile("  wire .* (_zz_\\w*);");
  private static final Pattern SELECTION = Pattern.compile("\\w+(\\[[\\d :]+])?");
  private static final int LONGEST_LINE = 110;

  private final List<String> lines;
  private final Map<String, Integer> declaredAt = new LinkedHashMap<>();
  private final Map<String, Integer> definedAt = new HashMap<>();
  private final Map<String, List<Integer>> usedAt = new HashMap<>();
  private final BitSet removed = new BitSet();

  private Temporaries(String text) {
    lines = new ArrayList<>(text.lines().map(LongLines::flattenBraces).toList());
    for (int at = 0; at < lines.size(); at++) {
      Matcher declaration = DECLARATION.matcher(lines.get(at));
      Matcher definition = DEFINITION.matcher(lines.get(at));
      if (declaration.matches()) {
        declaredAt.put(declaration.group(1), at);
      } else if (definition.matches()) {
        definedAt.put(definition.group(1), at);
        noteUses(definition.group(2), at);
      } else {
        noteUses(lines.get(at), at);
      }
    }
  }

  static String remove(String text) {
    Temporaries module = new Temporaries(text);
    module.declaredAt.keySet().forEach(module::inline);
    return rename(
        IntStream.range(0, module.lines.size())
            .filter(at -> !module.removed.get(at))
            .mapToObj(module.lines::get)
            .collect(Collectors.joining("\n")));
  }

  private void noteUses(String text, int line) {
    NAME.matcher(text).results().forEach(name -> uses(name.group()).add(line));
  }

  private List<Integer> uses(String name) {
    return usedAt.computeIfAbsent(name, unused -> new ArrayList<>());
  }

  private void inline(String name) {
    Integer at = definedAt.get(name);
    Matcher definition = DEFINITION.matcher(at == null ? "" : lines.get(at));
    if (at == null || !definition.matches()) {
      return;
    }
    String value = definition.group(2);
    List<Integer> users = List.copyOf(uses(name));
    boolean isAlias = value.matches("[A-Za-z_]\\w*");
    if (!isAlias && (users.size() != 1 || !fits(name, value, lines.get(users.get(0))))) {
      return;
    }
    NAME.matcher(value).results().forEach(inner -> uses(inner.group()).remove(at));
    for (int user : users) {
      lines.set(
          user, lines.get(user).replaceAll("\\b" + name + "\\b", Matcher.quoteReplacement(value)));
      noteUses(value, user);
    }
    removed.set(at);
    removed.set(Objects.requireNonNull(declaredAt.get(name)));
  }

  /** All other operators have operands as wide as their result, so their place changes nothing. */
  private static boolean fits(String name, String value, String user) {
    if (user.endsWith("= " + name + ";")) {
      return true;
    }
    boolean needsItsWire = value.contains(" * ") || value.contains("$signed");
    boolean wouldWiden = user.contains(" * ") && !SELECTION.matcher(value).matches();
    return !needsItsWire
        && !wouldWiden
        && !user.contains(name + "[")
        && user.length() - name.length() + value.length() <= LONGEST_LINE;
  }

  private static String rename(String text) {
    Map<String, String> names = new HashMap<>();
    Map<String, Integer> parts = new HashMap<>();
    Function<String, String> fresh =
        name -> {
          String fed = name.replaceAll("^(_zz_)+|_?\\d*$", "");
          String stem = fed.isEmpty() ? "condition" : fed;
          return stem + "_term" + parts.merge(stem, 1, Integer::sum);
        };
    return NAME.matcher(text).replaceAll(found -> names.computeIfAbsent(found.group(), fresh));
  }
}
