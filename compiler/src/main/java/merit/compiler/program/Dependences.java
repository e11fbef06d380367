package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.LaneStage;

/**
 * Which instructions of a function must follow which, and which results each keeps alive. Result n
 * is that of instruction n; the values that the function finds come after those.
 */
final class Dependences {
  private final List<Op> ops;
  private final List<BitSet> earlier = new ArrayList<>();
  private final List<List<Integer>> taken = new ArrayList<>();
  private final List<Integer> uses = new ArrayList<>();
  private final int[] tails;

  /** Spilled values take no register, so they are not counted. */
  Dependences(List<Op> ops, BitSet liveAtEnd, BitSet spilled, StoreTaps stores) {
    this.ops = ops;
    uses.addAll(Collections.nCopies(ops.size(), 0));
    Map<Integer, Integer> results = new HashMap<>();
    for (int n = 0; n < ops.size(); n++) {
      Op op = ops.get(n);
      earlier.add(new BitSet());
      for (int other = 0; other < n; other++) {
        earlier.get(n).set(other, mustFollow(op, ops.get(other), !stores.isBatched()));
      }
      taken.add(new ArrayList<>());
      for (Operand operand : op.operands()) {
        if (operand instanceof Operand.Value value && !spilled.get(value.id())) {
          taken.get(n).add(use(results, value.id()));
        }
      }
      results.put(op.dest(), n);
    }
    liveAtEnd.stream().filter(value -> !spilled.get(value)).forEach(value -> use(results, value));
    tails = new int[ops.size()];
    for (int n = ops.size() - 1; n >= 0; n--) {
      tails[n] += ops.get(n).opcode().cycles();
      for (int other : earlier.get(n).stream().toArray()) {
        int wait = ops.get(n).readsEarly(ops.get(other).dest()) ? LaneStage.RESULT_LATENCY - 1 : 0;
        tails[other] = Math.max(tails[other], tails[n] + wait);
      }
    }
  }

  int size() {
    return ops.size();
  }

  Op op(int number) {
    return ops.get(number);
  }

  /** The cycles of the longest chain that starts with an instruction. */
  int tail(int number) {
    return tails[number];
  }

  boolean mayFollow(int number, BitSet done) {
    BitSet missing = (BitSet) earlier.get(number).clone();
    missing.andNot(done);
    return missing.isEmpty();
  }

  /** How often each result is used. One that outlives the function has a use more. */
  int[] uses() {
    return uses.stream().mapToInt(count -> count).toArray();
  }

  int liveAtStart() {
    return uses.size() - ops.size();
  }

  /** Counts an instruction's uses off, and returns how many more values are then live. */
  int apply(int number, int[] usesLeft) {
    int change = usesLeft[number] > 0 ? 1 : 0;
    for (int result : taken.get(number)) {
      change -= --usesLeft[result] == 0 ? 1 : 0;
    }
    return change;
  }

  private int use(Map<Integer, Integer> results, int value) {
    int result = results.computeIfAbsent(value, found -> uses.size());
    if (result == uses.size()) {
      uses.add(0);
    }
    uses.set(result, uses.get(result) + 1);
    return result;
  }

  /** Stores that leave alone keep their order, so that the halves of a 32-bit one stay together. */
  private static boolean mustFollow(Op op, Op other, boolean storesLeaveAlone) {
    return (other.writesValue() && op.touches(other.dest()))
        || (op.writesValue() && other.reads(op.dest()))
        || (storesLeaveAlone && op.store() != null && other.store() != null);
  }
}
