package merit.verif.draw;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.tensor.ElementType;

/** Writes a kernel's statements, so that all that is read or computed flows into a store. */
final class NestDrawer {
  /**
   * A statement to be written.
   *
   * @param function its strategy function, counted in source order from 0 to 2 * loops
   * @param store the access that it stores to, or empty for an assignment
   * @param type that of the tensor that it stores to
   * @param reads the reads that it is the first to use
   */
  record Slot(int function, String store, ElementType type, List<String> reads) {}

  private record Available(String read, int depth) {}

  private static final List<String> UPDATES =
      List.of(
          "@ += %s", "@ += %s", "@ += %s", "@ -= %s", "@ = max(@, %s)", "@ = %s - @", "@ = @ ^ %s");

  private final Dice dice;
  private final IndexSpace space;
  private final Repertoire repertoire;
  private final ExprDrawer.Tables tables;
  private final List<Available> reads = new ArrayList<>();
  private final List<String> variables = new ArrayList<>();
  private final Set<String> unused = new LinkedHashSet<>();
  private final List<String> accumulators = new ArrayList<>();
  private final StringBuilder out = new StringBuilder();
  private int depth;

  NestDrawer(Dice dice, Repertoire repertoire, IndexSpace space, ExprDrawer.Tables tables) {
    this.repertoire = repertoire;
    this.dice = dice;
    this.space = space;
    this.tables = tables;
  }

  /** The loops around a strategy function. */
  static int depthOf(int function, int loops) {
    return Math.min(function, 2 * loops - function);
  }

  /** The parallel block, with about that many operators shared among the slots. */
  String draw(List<Slot> slots, int operators) {
    int[] shares = new int[slots.size()];
    for (int operator = 0; operator < operators; operator++) {
      shares[dice.between(0, shares.length - 1)]++;
    }
    boolean nestedSums = space.loops > 1 && dice.percent(20);
    out.append("parallel ").append(space.declare(0, space.parallel)).append(" {\n");
    for (int function = 0; function <= 2 * space.loops; function++) {
      depth = depthOf(function, space.loops);
      if (function == space.loops) {
        accumulators.forEach(this::accumulate);
      } else if (function < space.loops && nestedSums && dice.percent(80)) {
        startAccumulator();
      }
      for (int number = 0; number < slots.size(); number++) {
        if (slots.get(number).function == function) {
          out.append(
              statement(slots.get(number), shares[number], number == slots.size() - 1) + "\n");
        }
      }
      int next = space.visible(depth);
      out.append(function < space.loops ? "for " + space.declare(next, next + 1) + " {\n" : "}\n");
    }
    return out.toString();
  }

  /** Sums that start at different depths need different restart rules. */
  private void startAccumulator() {
    // The first assignment will need a variable of its own.
    if (hasRoomFor(variables.isEmpty() ? 2 : 1)) {
      String name = "s" + accumulators.size();
      accumulators.add(name);
      out.append(name + " = " + (dice.percent(50) ? 0 : dice.word()) + "\n");
    }
  }

  private void accumulate(String name) {
    out.append(name + " += " + value(List.of(), dice.between(0, 1), 20, name) + "\n");
    variables.add(name);
    unused.add(name);
  }

  private boolean hasRoomFor(int more) {
    return Stream.concat(variables.stream(), accumulators.stream()).distinct().count() + more
        <= repertoire.liveVariables();
  }

  private String statement(Slot slot, int operators, boolean isLast) {
    slot.reads.forEach(read -> reads.add(new Available(read, depth)));
    if (slot.store.isEmpty()) {
      return assignment(slot, operators);
    }
    String value = value(slot.reads, operators, isLast ? 100 : 60, "");
    return slot.store
        + " = "
        + new StoreDrawer(dice, repertoire, slot.type).view(value, Short.SIZE);
  }

  private String assignment(Slot slot, int operators) {
    int chanceOfNew = depth == 0 ? 85 : depth < space.loops ? 40 : 10;
    boolean isNew = variables.isEmpty() || (hasRoomFor(1) && dice.percent(chanceOfNew));
    String target = isNew ? "v" + variables.size() : dice.pick(variables);
    String value = value(slot.reads, operators, 20, target);
    boolean oldValueUsed = unused.add(target);
    if (isNew) {
      variables.add(target);
    }
    if (isNew || (oldValueUsed && dice.percent(25))) {
      return target + " = " + value;
    }
    if (depth > 0 && dice.percent(12)) {
      // As a search keeps the place of its best point.
      String place =
          space.name(space.visible(depth) - 1)
              + " * "
              + dice.word()
              + " - "
              + space.name(dice.between(0, space.visible(depth) - 1));
      return "%1$s = (%2$s) & 4 ? %3$s : %1$s".formatted(target, value, place);
    }
    return dice.pick(UPDATES).replace("@", target).formatted(value);
  }

  /** An expression with these reads and some of the unused variables, but not the target. */
  private String value(List<String> newReads, int operators, int chanceOfUse, String target) {
    List<String> required = new ArrayList<>(newReads);
    // The more indices there are, the less often a leaf would be any one of them.
    for (int index = 0; index < space.visible(depth); index++) {
      if (dice.percent(depth)) {
        required.add(space.name(index));
      }
    }
    for (String variable : List.copyOf(unused)) {
      if (!variable.equals(target) && dice.percent(chanceOfUse)) {
        required.add(variable);
        unused.remove(variable);
      }
    }
    return new ExprDrawer(dice, repertoire, operands(target), required).draw(operators);
  }

  private ExprDrawer.Operands operands(String target) {
    List<String> data = new ArrayList<>(variables);
    data.remove(target);
    reads.stream().filter(read -> read.depth <= depth).forEach(read -> data.add(read.read));
    List<String> indices = IntStream.range(0, space.visible(depth)).mapToObj(space::name).toList();
    return new ExprDrawer.Operands(data, indices, tables);
  }
}
