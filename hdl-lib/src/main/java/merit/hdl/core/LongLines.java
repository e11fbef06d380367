package merit.hdl.core;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps generated lines short. A statement is only broken inside brackets. */
final class LongLines {
  private static final int WIDTH = 120;
  private static final Pattern WORD = Pattern.compile(" *[^ ]+");
  private static final String CONTINUATION = "    ";

  private LongLines() {}

  /** SpinalHDL joins two parts at a time, as in <code>{{a,b},c}</code>. */
  static String flattenBraces(String line) {
    StringBuilder text = new StringBuilder();
    Deque<Boolean> kept = new ArrayDeque<>();
    for (int at = 0; at < line.length(); at++) {
      char symbol = line.charAt(at);
      if (symbol == '{') {
        boolean isItem = at > 1 && "{,".indexOf(line.charAt(at - 1)) >= 0;
        kept.push(!isItem || repeats(line, at));
      }
      if (symbol == '{' ? kept.element() : symbol != '}' || kept.pop()) {
        text.append(symbol == ',' && !kept.isEmpty() ? ", " : String.valueOf(symbol));
      }
    }
    return text.toString();
  }

  /** Whether the brace opens a replication, as in <code>{4{a}}</code>. */
  private static boolean repeats(String line, int brace) {
    int next = brace + 1;
    while (Character.isDigit(line.charAt(next))) {
      next++;
    }
    return next > brace + 1 && line.charAt(next) == '{';
  }

  static String wrap(String text) {
    return text.lines().map(LongLines::wrapLine).collect(Collectors.joining("\n"));
  }

  private static String wrapLine(String line) {
    boolean isComment = line.startsWith("//");
    if (line.length() <= WIDTH || (!isComment && (line.contains("//") || line.contains("\"")))) {
      return line;
    }
    String indent =
        isComment ? "// " : " ".repeat(line.length() - line.stripLeading().length()) + CONTINUATION;
    StringBuilder text = new StringBuilder();
    int column = 0;
    int depth = 0;
    for (MatchResult found : WORD.matcher(line).results().toList()) {
      String word = found.group();
      if ((isComment || depth > 0) && column + word.length() > WIDTH) {
        word = indent + word.stripLeading();
        text.append('\n');
        column = 0;
      }
      text.append(word);
      column += word.length();
      depth +=
          word.chars().map(c -> c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0).sum();
    }
    return text.toString();
  }
}
