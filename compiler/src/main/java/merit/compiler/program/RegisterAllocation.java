package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.ref.contract.Isa;
import merit.ref.kernel.Position;

/**
 * A register for each value.
 *
 * @param saved the registers below this hold all values that must survive between visits
 */
record RegisterAllocation(Map<Integer, Integer> registers, int saved) {
  /** Colours the saved values from register 0 up and the rest from the top down. */
  static RegisterAllocation of(Code code, Liveness liveness, BitSet savedValues, Position where) {
    Map<Integer, BitSet> conflicts = new LinkedHashMap<>();
    for (int f = 0; f < code.functions().size(); f++) {
      List<Op> ops = code.functions().get(f);
      for (int i = 0; i < ops.size(); i++) {
        int dest = ops.get(i).dest();
        if (dest != Op.NO_DEST) {
          conflicts.computeIfAbsent(dest, v -> new BitSet()).or(liveness.after(f, i));
          liveness.after(f, i).stream()
              .forEach(other -> conflicts.computeIfAbsent(other, v -> new BitSet()).set(dest));
        }
      }
    }

    Map<Integer, Integer> registers = new HashMap<>();
    List<Integer> order = new ArrayList<>(conflicts.keySet());
    order.sort(Comparator.comparing(value -> !savedValues.get(value)));
    int saved = 0;
    for (int value : order) {
      BitSet taken = new BitSet();
      Objects.requireNonNull(conflicts.get(value)).stream()
          .filter(registers::containsKey)
          .forEach(other -> taken.set(Objects.requireNonNull(registers.get(other))));
      if (taken.cardinality() == Isa.REGISTERS) {
        throw where.error(
            "the live variables and the parts of one expression need more than "
                + Isa.REGISTERS
                + " registers; split the expression, or use fewer variables");
      }
      boolean isSaved = savedValues.get(value);
      int register = isSaved ? taken.nextClearBit(0) : taken.previousClearBit(Isa.REGISTERS - 1);
      registers.put(value, register);
      saved = isSaved ? Math.max(saved, register + 1) : saved;
    }
    return new RegisterAllocation(registers, saved);
  }

  int of(int value) {
    return value == Op.NO_DEST ? Isa.ZERO : Objects.requireNonNull(registers.get(value));
  }
}
