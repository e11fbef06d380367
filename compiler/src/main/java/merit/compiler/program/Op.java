package merit.compiler.program;

import java.util.List;
import merit.ref.contract.Opcode;
import org.jspecify.annotations.Nullable;

/**
 * An instruction on values that have no registers yet.
 *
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
    boolean isMove,
    @Nullable Store store,
    @Nullable Restart restart) {

  static final int NO_DEST = -1;

  /** The result is stored when at least {@code depth} loops are at their last value. */
  record Store(int number, int depth, boolean relu) {}

  /** Operand a is {@code value} when loops {@code from} to {@code to - 1} are at their first. */
  record Restart(int from, int to, int value) {}

  static Op of(Opcode opcode, Operand a, Operand b, Operand c, int shift) {
    return new Op(opcode, NO_DEST, a, b, c, shift, false, null, null);
  }

  static Op copy(Operand source) {
    return source instanceof Operand.Value
        ? of(Opcode.ADD, source, Operand.ZERO, Operand.ZERO, 0)
        : of(Opcode.ADD, Operand.ZERO, source, Operand.ZERO, 0);
  }

  Op into(int value) {
    return new Op(opcode, value, a, b, c, shift, isMove, store, restart);
  }

  Op asMove() {
    return new Op(opcode, dest, a, b, c, shift, true, store, restart);
  }

  Op with(Operand newA, Operand newB, Operand newC) {
    return new Op(opcode, dest, newA, newB, newC, shift, isMove, store, restart);
  }

  Op with(Store newStore) {
    return new Op(opcode, dest, a, b, c, shift, isMove, newStore, restart);
  }

  Op with(Restart newRestart) {
    return new Op(opcode, dest, a, b, c, shift, isMove, store, newRestart);
  }

  List<Operand> operands() {
    return List.of(a, b, c);
  }

  /** Whether the value is operand b or c, which are read two stages before a. */
  boolean readsEarly(int value) {
    return b.equals(new Operand.Value(value)) || c.equals(new Operand.Value(value));
  }

  boolean reads(int value) {
    return readsEarly(value) || a.equals(new Operand.Value(value));
  }

  boolean touches(int value) {
    return dest == value || reads(value);
  }

  /** The one constant other than zero that an instruction can have, or zero. */
  int immediate() {
    for (Operand operand : operands()) {
      if (operand instanceof Operand.Constant constant && constant.value() != 0) {
        return constant.value();
      }
    }
    return restart == null ? 0 : restart.value();
  }
}
