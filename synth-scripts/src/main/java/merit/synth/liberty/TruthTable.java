package merit.synth.liberty;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;

/** Evaluates a Liberty function. Bit r of the result is its value when input i is bit i of r. */
final class TruthTable {
  static final int MAX_INPUTS = 3;
  static final int MAX_LENGTH = 500;
  private static final int[] COLUMNS = {0xAA, 0xCC, 0xF0};
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\S");

  private final Deque<String> tokens = new ArrayDeque<>();
  private final List<String> inputs;

  private TruthTable(String function, List<String> inputs) {
    TOKEN.matcher(function).results().forEach(token -> tokens.add(token.group()));
    this.inputs = inputs;
  }

  static int of(String function, List<String> inputs) {
    return new TruthTable(function, inputs).sum() & ((1 << (1 << inputs.size())) - 1);
  }

  private int sum() {
    int value = product();
    while (take("+") || take("|")) {
      value |= product();
    }
    return value;
  }

  /** Two terms side by side are a product too. */
  private int product() {
    int value = parity();
    while (take("*") || take("&") || (!tokens.isEmpty() && !"+|)".contains(tokens.element()))) {
      value &= parity();
    }
    return value;
  }

  private int parity() {
    int value = term();
    while (take("^")) {
      value ^= term();
    }
    return value;
  }

  private int term() {
    int value;
    if (take("!")) {
      value = ~term();
    } else if (take("(")) {
      value = sum();
      take(")");
    } else {
      String name = tokens.isEmpty() ? "0" : tokens.remove();
      value = inputs.contains(name) ? COLUMNS[inputs.indexOf(name)] : name.equals("1") ? -1 : 0;
    }
    return take("'") ? ~value : value;
  }

  private boolean take(String token) {
    return token.equals(tokens.peek()) && tokens.remove().equals(token);
  }
}
