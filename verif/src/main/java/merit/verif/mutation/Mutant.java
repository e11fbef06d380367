package merit.verif.mutation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One fault: a statement of the generated RTL with another expression.
 *
 * @param line counted from 1
 * @param head the statement's text before the expression
 * @param tail its text after the expression
 */
public record Mutant(
    String module, int line, String head, String expression, String faulty, String tail) {

  private static final Pattern ASSIGNMENT =
      Pattern.compile("( +(?:assign )?[\\w\\[\\]: ]+ <?= )(.+)(;)");
  private static final Pattern CONDITION = Pattern.compile("( +if\\()(.+)(\\) begin)");

  /** SpinalHDL puts every operation in parentheses, so a swap cannot change the precedence. */
  private static final List<Map.Entry<String, String>> SWAPS =
      List.of(
          Map.entry(" + ", " - "),
          Map.entry(" - ", " + "),
          Map.entry(" * ", " + "),
          Map.entry(" && ", " || "),
          Map.entry(" || ", " && "),
          Map.entry(" & ", " | "),
          Map.entry(" | ", " & "),
          Map.entry(" ^ ", " | "),
          Map.entry(" == ", " != "),
          Map.entry(" != ", " == "),
          Map.entry(" < ", " <= "),
          Map.entry(" <<< ", " >>> "),
          Map.entry(" >>> ", " <<< "),
          Map.entry("(! ", "("),
          Map.entry("(~ ", "("));

  /** A line's faults: its value inverted, stuck at zero, and with each operator swapped. */
  static List<Mutant> of(String module, int line, String text) {
    Matcher statement = ASSIGNMENT.matcher(text);
    if (!statement.matches()) {
      statement = CONDITION.matcher(text);
    }
    // That wire only tells linters which bits are dropped on purpose.
    if (!statement.matches() || statement.group(1).contains("unused_bits")) {
      return List.of();
    }
    String expression = statement.group(2);
    List<String> faults = new ArrayList<>(List.of("~(" + expression + ")"));
    if (!expression.matches("[0-9]+'[bh]0+")) {
      faults.add("'0");
    }
    for (Map.Entry<String, String> swap : SWAPS) {
      String from = swap.getKey();
      for (int at = expression.indexOf(from); at >= 0; at = expression.indexOf(from, at + 1)) {
        faults.add(
            expression.substring(0, at)
                + swap.getValue()
                + expression.substring(at + from.length()));
      }
    }
    String head = statement.group(1);
    String tail = statement.group(3);
    return faults.stream().map(f -> new Mutant(module, line, head, expression, f, tail)).toList();
  }

  /** The statement, faulty only while the condition holds. */
  String statement(String condition) {
    // An unsigned arm would turn the other's arithmetic shifts and products unsigned too.
    String fault = faulty.equals("'0") ? "$signed(1'b0)" : faulty;
    return head + "(" + condition + " ? (" + fault + ") : (" + expression + "))" + tail;
  }

  @Override
  public String toString() {
    return "%s.sv:%d: %s%s%s  becomes  %s"
        .formatted(module, line, head.stripLeading(), expression, tail, faulty);
  }
}
