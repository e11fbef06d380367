package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Which values are still needed at each place of the code. Dead instructions need nothing. */
final class Liveness {
  private final Code code;
  private final BitSet neededLater;

  /** By loop: the values needed at the start of one of its passes. */
  private final List<BitSet> atLoopStart;

  /** By function and instruction: the values needed after it. */
  private final List<List<BitSet>> after = new ArrayList<>();

  /** The values in {@code neededLater} are needed after the code's end, by the next warp. */
  Liveness(Code code, BitSet neededLater) {
    this.code = code;
    this.neededLater = neededLater;
    atLoopStart = IntStream.range(0, code.loops()).mapToObj(loop -> new BitSet()).toList();
    int known;
    do {
      known = knownAtLoopStarts();
      sweep();
    } while (knownAtLoopStarts() > known);
  }

  /** The values that one pass of any of these loops hands to the next. */
  BitSet carried(int fromLoop, int toLoop) {
    BitSet values = new BitSet();
    atLoopStart.subList(fromLoop, toLoop).forEach(values::or);
    return values;
  }

  BitSet after(int function, int op) {
    return after.get(function).get(op);
  }

  /** The most values below this number that are needed at one place. */
  int most(int values) {
    return after.stream()
        .flatMap(List::stream)
        .mapToInt(live -> live.get(0, values).cardinality())
        .max()
        .orElse(0);
  }

  Code withoutDeadOps() {
    Code kept = code.copy();
    for (int f = 0; f < kept.functions().size(); f++) {
      List<Op> ops = kept.functions().get(f);
      for (int i = ops.size() - 1; i >= 0; i--) {
        if (isDead(ops.get(i), after(f, i))) {
          ops.remove(i);
        }
      }
    }
    return kept;
  }

  private int knownAtLoopStarts() {
    return atLoopStart.stream().mapToInt(BitSet::cardinality).sum();
  }

  private static boolean isDead(Op op, BitSet live) {
    return op.store() == null && (op.dest() == Op.NO_DEST || !live.get(op.dest()));
  }

  private void sweep() {
    after.clear();
    BitSet live = (BitSet) neededLater.clone();
    for (int f = code.functions().size() - 1; f >= 0; f--) {
      int innermost = code.depth(f) - 1;
      if (f >= code.loops() && innermost >= 0) {
        live.or(atLoopStart.get(innermost));
      }
      List<Op> ops = code.functions().get(f);
      BitSet[] sets = new BitSet[ops.size()];
      for (int i = ops.size() - 1; i >= 0; i--) {
        sets[i] = (BitSet) live.clone();
        step(ops.get(i), live);
      }
      after.add(0, List.of(sets));
      if (f <= code.loops() && innermost >= 0) {
        atLoopStart.get(innermost).or(live);
      }
    }
  }

  private static void step(Op op, BitSet live) {
    if (isDead(op, live)) {
      return;
    }
    if (op.dest() != Op.NO_DEST) {
      live.clear(op.dest());
    }
    for (Operand operand : op.operands()) {
      if (operand instanceof Operand.Value value) {
        live.set(value.id());
      }
    }
  }
}
