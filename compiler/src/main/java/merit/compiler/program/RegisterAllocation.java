package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import merit.ref.contract.Isa;

/**
 * A register code for each value. Codes past the build's registers are rows of the partial-sum
 * SRAM.
 *
 * @param saved the codes below this hold all values that must survive between visits
 * @param spillRows the rows at the end of that SRAM that spilled values take
 */
record RegisterAllocation(Map<Integer, Integer> registers, int saved, int spillRows) {
  /** Colours the saved values from the lowest code up and the rest from the top down. */
  static Optional<RegisterAllocation> of(
      Code code, Liveness liveness, BitSet savedValues, BitSet spilled, int available) {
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
    int spillRows = 0;
    for (int value : order) {
      BitSet taken = new BitSet();
      Objects.requireNonNull(conflicts.get(value)).stream()
          .filter(registers::containsKey)
          .forEach(other -> taken.set(Objects.requireNonNull(registers.get(other))));
      int first = spilled.get(value) ? available : 0;
      int end = spilled.get(value) ? Isa.REGISTER_CODES : available;
      boolean isSaved = savedValues.get(value);
      int register = isSaved ? taken.nextClearBit(first) : taken.previousClearBit(end - 1);
      if (register < first || register >= end) {
        return Optional.empty();
      }
      registers.put(value, register);
      saved = isSaved ? Math.max(saved, register + 1) : saved;
      spillRows = spilled.get(value) ? Math.max(spillRows, end - register) : spillRows;
    }
    return Optional.of(new RegisterAllocation(registers, saved, spillRows));
  }

  int of(int value) {
    if (value == Op.LANE_SHIFT) {
      return Isa.LANE_SHIFT;
    }
    return value == Op.NO_DEST ? Isa.ZERO : Objects.requireNonNull(registers.get(value));
  }
}
