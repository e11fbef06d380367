package merit.verif.draw;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import merit.ref.kernel.Limits;
import merit.verif.draw.Repertoire.Feature;

/** Draws the expression of one statement, as source text. */
final class ExprDrawer {
  private static final List<String> WIDENING =
      List.of("(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s * %s)", "abs(%s - %s)");
  private static final List<String> OTHER_BINARY =
      List.of("min(%s, %s)", "max(%s, %s)", "(%s & %s)", "(%s | %s)", "(%s ^ %s)");
  private static final List<String> COMPARISONS = List.of("==", "!=", "<", "<=", ">", ">=");
  private static final List<String> UNARY = List.of("-(%s)", "~(%s)", "abs(%s)");

  /** These lose nothing of either operand, so that a fault anywhere reaches the output. */
  private static final List<String> MIXERS = List.of("(%s + %s)", "(%s - %s)", "(%s ^ %s)");

  private static final List<String> REPEATING =
      List.of(
          "(%1$s < %2$s ? %1$s : %2$s)",
          "(%1$s >= %2$s ? %1$s : %2$s)", "(%1$s * %3$d + %2$s - %1$s * %4$d)", "(%1$s * %1$s)");
  private static final List<String> SCALING =
      List.of(
          "(%1$s * %3$d * %4$d)",
          "((%1$s + %4$d) * %3$d)",
          "((%1$s << 2) | (%2$s > %4$d))",
          "((%1$s * %3$d + %2$s) & 3)",
          "(%1$s != 0 ? %2$s : %4$d)");

  /** The tables that {@code lookup} may take, and those that may be indexed. */
  record Tables(List<String> interpolated, List<String> indexed) {}

  /** What a statement can name. */
  record Operands(List<String> data, List<String> indices, Tables tables) {}

  private final Dice dice;
  private final Repertoire repertoire;
  private final Operands operands;
  private final Deque<String> required;

  /** Data not yet in the expression. It is preferred, since x - x or x ^ x would hide faults. */
  private final List<String> spare;

  /** Every required operand will be in the expression. */
  ExprDrawer(Dice dice, Repertoire repertoire, Operands operands, List<String> required) {
    this.dice = dice;
    this.repertoire = repertoire;
    this.operands = operands;
    this.required = new ArrayDeque<>(required);
    spare = new ArrayList<>(operands.data);
    spare.removeAll(required);
  }

  String draw(int operators) {
    // Most operators can lose all of an operand, so usually one operand goes round them.
    boolean bypass = operators > 0 && !required.isEmpty() && dice.percent(70);
    List<String> heldBack = bypass ? List.of(required.removeLast()) : List.of();
    String expression = tree(operators);
    required.addAll(heldBack);
    while (!required.isEmpty()) {
      expression = dice.pick(MIXERS).formatted(expression, required.pop());
    }
    return expression;
  }

  private String tree(int operators) {
    if (operators == 0) {
      return leaf();
    }
    int below = operators - 1;
    if (repertoire.has(Feature.RESCALE) && dice.percent(10)) {
      return rescale(below);
    } else if (!operands.tables.indexed.isEmpty() && dice.percent(12)) {
      return entry(below);
    } else if (repertoire.has(Feature.DIVISION) && dice.percent(9)) {
      return division(below);
    } else if (dice.percent(10)) {
      return foldable(below);
    }
    int kind = dice.between(0, 99);
    if (kind < 12 && !operands.tables.interpolated.isEmpty()) {
      return lookup(below);
    } else if (kind < 33) {
      return binary(dice.pick(WIDENING), below);
    } else if (kind < 53) {
      return "(" + binary(dice.pick(WIDENING), below) + " >> " + shift() + ")";
    } else if (kind < 70) {
      return binary(dice.pick(OTHER_BINARY), below);
    } else if (kind < 76) {
      return comparison(below);
    } else if (kind < 85) {
      return select(below);
    } else if (kind < 92) {
      return dice.pick(UNARY).formatted(tree(below));
    }
    return "(" + tree(below) + (dice.percent(50) ? " << " : " >> ") + shift() + ")";
  }

  /** Most values lie past a table's ends, so often a mask spreads them over its entries. */
  private String lookup(int operators) {
    int shift = dice.between(0, dice.oneOf(10, Limits.LOOKUP_SHIFT));
    String position = tree(operators);
    if (dice.percent(60)) {
      int entries = dice.oneOf(4, 32, 32, 64);
      position = "(%s + %s) & %d".formatted(position, leaf(), (entries << shift) - 1);
    }
    return "lookup(%s, %s, %d)".formatted(dice.pick(operands.tables.interpolated), position, shift);
  }

  private String entry(int operators) {
    String index = tree(operators);
    if (dice.percent(70)) {
      index =
          "(%s & %d) - %d"
              .formatted(index, dice.oneOf(3, 31, 63, 255, 255, 511), dice.oneOf(0, 0, 2));
    }
    return dice.pick(operands.tables.indexed) + "[" + index + "]";
  }

  private String division(int operators) {
    int divisor =
        dice.oneOf(
            1, 2, 3, 7, 9, 1 << dice.between(2, 14), dice.scale(Limits.DIVISOR), Limits.DIVISOR);
    String form = dice.percent(25) ? "((%s & 1023) %s %d)" : "((%s) %s %d)";
    return form.formatted(tree(operators), dice.percent(60) ? "/" : "%", divisor);
  }

  /** What the optimizer may share, regroup or turn into something else, but only at times. */
  private String foldable(int operators) {
    String form = dice.pick(operators < 3 && dice.percent(50) ? REPEATING : SCALING);
    return form.formatted(
        tree(operators), leaf(), dice.oneOf(-1, 2, 3, 12, 256, dice.word()), dice.between(-3, 200));
  }

  private String rescale(int operators) {
    int spent = dice.percent(80) ? 0 : dice.between(0, operators);
    String value = tree(operators - spent);
    String multiplier =
        dice.percent(50) && spent == 0 ? Integer.toString(dice.word()) : tree(spent);
    String shift =
        switch (dice.between(0, 9)) {
          case 0 -> Integer.toString(dice.oneOf(-64, -1, 0, 1, 31, 32, 46, 47, 48, 64, 65_537));
          case 1, 2 -> leaf();
          case 3 -> "(" + leaf() + " & 63) - 8";
          case 4, 5 -> leaf() + " & 15";
          default -> Integer.toString(dice.between(0, dice.oneOf(16, 16, Limits.RESCALE_SHIFT)));
        };
    return "rescale(%s, %s, %s)".formatted(value, multiplier, shift);
  }

  private String binary(String form, int operators) {
    int left = dice.between(0, operators);
    return form.formatted(tree(left), tree(operators - left));
  }

  private String comparison(int operators) {
    return binary("(%s " + dice.pick(COMPARISONS) + " %s)", operators);
  }

  private String select(int operators) {
    int spent = dice.between(0, operators);
    String condition = spent > 0 && dice.percent(75) ? comparison(spent - 1) : tree(spent);
    return "(" + condition + binary(" ? %s : %s)", operators - spent);
  }

  private int shift() {
    return dice.percent(80) ? dice.between(0, 9) : dice.between(0, Limits.SHIFT);
  }

  private String leaf() {
    if (!required.isEmpty() && dice.percent(85)) {
      return required.pop();
    } else if (!spare.isEmpty() && dice.percent(75)) {
      return spare.remove(dice.between(0, spare.size() - 1));
    } else if (!operands.data.isEmpty() && dice.percent(15)) {
      return dice.pick(operands.data);
    } else if (dice.percent(45)) {
      return dice.pick(operands.indices);
    } else if (dice.percent(15)) {
      return Long.toString(
          dice.oneOf(-1, 1) * ((1L << dice.between(15, 32)) - dice.oneOf(0, 1, 12345)));
    }
    return Integer.toString(dice.percent(60) ? dice.between(-4, 9) : dice.word());
  }
}
