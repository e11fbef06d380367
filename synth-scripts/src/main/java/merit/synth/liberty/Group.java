package merit.synth.liberty;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A group of a Liberty file, such as {@code cell (NAND2) { ... }}, and where it is in the text. */
record Group(
    String kind,
    String name,
    Map<String, String> attributes,
    List<Group> groups,
    int start,
    int end) {
  private static final int MAX_DEPTH = 32;
  private static final Pattern TOKEN =
      Pattern.compile(
          "/\\*.*?\\*/|//[^\\n]*|\"([^\"]*)\"|([(){}:;,]|[^\\s\\\\(){}:;,\"]+)", Pattern.DOTALL);

  /** Reads the outermost group. Attributes with a list of values, such as tables, are dropped. */
  static Group parse(String text) {
    Deque<Group> open = new ArrayDeque<>(List.of(empty("", "", 0)));
    List<String> words = new ArrayList<>(List.of("", ""));
    String kind = "";
    String name = "";
    int start = 0;
    int lastStart = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String word = token.group(1) == null ? token.group(2) : token.group(1);
      if (word == null) {
        continue;
      }
      if (words.get(1).equals(":")) {
        open.element().attributes.put(words.get(0), word);
      } else if (words.get(1).equals("(")) {
        kind = words.get(0);
        name = word;
      } else if (word.equals("(")) {
        start = lastStart;
      } else if (word.equals("{")) {
        open.push(empty(kind, name, start));
      } else if (word.equals("}")) {
        Group inner = open.pop().endingAt(token.end());
        if (!open.isEmpty()) {
          open.element().groups.add(inner);
        }
      }
      if (open.isEmpty() || open.size() > MAX_DEPTH) {
        throw new IllegalArgumentException("its braces do not match");
      }
      words.set(0, words.set(1, word));
      lastStart = token.start();
    }
    if (open.size() > 1) {
      throw new IllegalArgumentException("it ends inside " + open.element().kind);
    }
    return open.element().all("library").stream()
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("it has no library group"));
  }

  List<Group> all(String wanted) {
    return groups.stream().filter(group -> group.kind.equals(wanted)).toList();
  }

  String text(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  boolean flag(String attribute) {
    return text(attribute).equalsIgnoreCase("true");
  }

  /** Zero if the attribute is absent. */
  double number(String attribute) {
    String value = attributes.getOrDefault(attribute, "0");
    try {
      return Double.parseDouble(value);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(attribute + " of " + name + " is '" + value + "'", e);
    }
  }

  private Group endingAt(int position) {
    return new Group(kind, name, attributes, groups, start, position);
  }

  private static Group empty(String kind, String name, int start) {
    return new Group(kind, name, new HashMap<>(), new ArrayList<>(), start, start);
  }
}
