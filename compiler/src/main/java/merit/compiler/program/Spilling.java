package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Opcode;

/**
 * Moves values out of the registers until the rest fit. A spilled value lives in the partial-sum
 * SRAM, where any instruction can write it and read it as operand a. Other uses get a copy.
 *
 * @param spilled the values that have no register
 */
record Spilling(Code code, BitSet spilled) {
  /** How much more often an instruction one loop deeper is taken to run. */
  private static final double LOOP_WEIGHT = 8;

  /** Spills one value after another, for as long as that can help and {@code fits} says no. */
  static Spilling until(Code original, Predicate<Spilling> fits) {
    Spilling state = new Spilling(original, new BitSet());
    int firstCopy = original.firstFreeValue();
    while (!fits.test(state)) {
      OptionalInt victim = state.cheapestWhereCrowded(firstCopy);
      if (victim.isEmpty()) {
        break;
      }
      state = state.spill(victim.getAsInt());
    }
    return state;
  }

  private OptionalInt cheapestWhereCrowded(int firstCopy) {
    Liveness liveness = new Liveness(code, new BitSet());
    double[] costs = new double[firstCopy];
    int[] lives = new int[firstCopy];
    BitSet crowded = new BitSet();
    int most = 0;
    for (int f = 0; f < code.functions().size(); f++) {
      List<Op> ops = code.functions().get(f);
      for (int i = 0; i < ops.size(); i++) {
        Op op = ops.get(i);
        BitSet live = (BitSet) liveness.after(f, i).clone();
        live.andNot(spilled);
        BitSet candidates = live.get(0, firstCopy);
        if (live.cardinality() > most && !candidates.isEmpty()) {
          most = live.cardinality();
          crowded = candidates;
        }
        double weight = Math.pow(LOOP_WEIGHT, code.depth(f));
        for (int value : candidates.stream().toArray()) {
          lives[value]++;
        }
        for (int value : op.values()) {
          if (value < firstCopy) {
            costs[value] += weight * (op.readsEarly(value) ? LaneStage.RESULT_LATENCY : 0.5);
          }
        }
      }
    }
    return crowded.stream()
        .boxed()
        .min(Comparator.comparingDouble(value -> costs[value] / lives[value]))
        .stream()
        .mapToInt(value -> value)
        .findAny();
  }

  private Spilling spill(int value) {
    Operand victim = new Operand.Value(value);
    List<List<Op>> functions = new ArrayList<>();
    int next = code.firstFreeValue();
    for (List<Op> function : code.functions()) {
      List<Op> ops = new ArrayList<>();
      for (Op original : function) {
        Op op = original;
        // The passes of a rescale cannot wait for the SRAM, and a lookup writes in several phases.
        boolean lateUseToo = op.opcode() == Opcode.RESCALE && op.a().equals(victim);
        if (op.b().equals(victim) || op.c().equals(victim) || lateUseToo) {
          Operand copy = new Operand.Value(next);
          ops.add(Op.copy(victim).into(next++).asMove());
          op = op.replacing(operand -> operand.equals(victim) ? copy : operand);
        }
        if (op.opcode().isLookup() && op.dest() == value) {
          ops.add(op.into(next));
          op = Op.copy(new Operand.Value(next++)).into(value).asMove();
        }
        ops.add(op);
      }
      functions.add(ops);
    }
    BitSet more = (BitSet) spilled.clone();
    more.set(value);
    return new Spilling(new Code(functions), more);
  }
}
