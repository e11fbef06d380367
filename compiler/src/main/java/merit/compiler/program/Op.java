package merit.compiler.program;

import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import merit.ref.contract.Opcode;
import org.jspecify.annotations.Nullable;

/**
 * An instruction on values that have no registers yet.
 *
 * @param laneShift what a rescale shifts by, from 0 up, if that is not the constant {@code shift}
 * @param isMove it only serves the hardware's limits, as by bringing an operand to where another
 *     instruction can read it
 */
record Op(
    Opcode opcode,
    int dest,
    Operand a,
    Operand b,
    Operand c,
    int shift,
    @Nullable Operand laneShift,
    boolean isMove,
    @Nullable Store store,
    @Nullable Restart restart) {

  static final int NO_DEST = -1;

  /** The destination that is each lane's own shift. */
  static final int LANE_SHIFT = -2;

  /**
   * The result is stored when at least {@code depth} loops are at their last value.
   *
   * @param low the least value that is stored, and {@code high} the greatest
   * @param upper of a 32-bit store, the result's upper half
   */
  record Store(int number, int depth, int low, int high, boolean upper, @Nullable Trailer trailer) {
    Store upperHalf() {
      return new Store(number, depth, low, high, true, trailer);
    }

    Store with(Trailer newTrailer) {
      return new Store(number, depth, low, high, upper, newTrailer);
    }
  }

  /** A rescale that follows the instruction by itself: the value that multiplies, and an addend. */
  record Trailer(int multiplier, int addend) {}

  /** Operand a is {@code value} when loops {@code from} to {@code to - 1} are at their first. */
  record Restart(int from, int to, Operand value) {}

  static Op of(Opcode opcode, Operand a, Operand b, Operand c, int shift) {
    return new Op(opcode, NO_DEST, a, b, c, shift, null, false, null, null);
  }

  static Op copy(Operand source) {
    return source instanceof Operand.Value
        ? of(Opcode.ADD, source, Operand.ZERO, Operand.ZERO, 0)
        : of(Opcode.ADD, Operand.ZERO, source, Operand.ZERO, 0);
  }

  Op into(int value) {
    return new Op(opcode, value, a, b, c, shift, laneShift, isMove, store, restart);
  }

  Op asMove() {
    return new Op(opcode, dest, a, b, c, shift, laneShift, true, store, restart);
  }

  Op withShift(int amount) {
    return new Op(opcode, dest, a, b, c, amount, laneShift, isMove, store, restart);
  }

  Op shiftedBy(Operand amount) {
    return new Op(opcode, dest, a, b, c, 0, amount, isMove, store, restart);
  }

  Op with(Operand newA, Operand newB, Operand newC) {
    return new Op(opcode, dest, newA, newB, newC, shift, laneShift, isMove, store, restart);
  }

  Op storing(@Nullable Store newStore) {
    return new Op(opcode, dest, a, b, c, shift, laneShift, isMove, newStore, restart);
  }

  Op with(Restart newRestart) {
    return new Op(opcode, dest, a, b, c, shift, laneShift, isMove, store, newRestart);
  }

  Op replacing(UnaryOperator<Operand> change) {
    Op changed = with(change.apply(a), change.apply(b), change.apply(c));
    return laneShift == null ? changed : changed.shiftedBy(change.apply(laneShift));
  }

  List<Operand> operands() {
    return laneShift == null ? List.of(a, b, c) : List.of(a, b, c, laneShift);
  }

  /** Each value that it reads or writes, once. */
  int[] values() {
    BitSet values = new BitSet();
    for (Operand operand : operands()) {
      if (operand instanceof Operand.Value value) {
        values.set(value.id());
      }
    }
    if (writesValue()) {
      values.set(dest);
    }
    return values.stream().toArray();
  }

  boolean writesValue() {
    return dest >= 0;
  }

  /** Whether the value is an operand other than a, which alone is read late and can restart. */
  boolean readsEarly(int value) {
    return holds(b, value) || holds(c, value) || holds(laneShift, value);
  }

  boolean reads(int value) {
    return holds(a, value) || readsEarly(value);
  }

  private static boolean holds(@Nullable Operand operand, int value) {
    return operand instanceof Operand.Value held && held.id() == value;
  }

  boolean touches(int value) {
    return dest == value || reads(value);
  }

  /** The one constant other than zero that an instruction can have, or zero. */
  int immediate() {
    for (Operand operand : List.of(a, b, c, restart == null ? Operand.ZERO : restart.value())) {
      if (operand instanceof Operand.Constant constant && constant.value() != 0) {
        return constant.value();
      }
    }
    return 0;
  }
}
