package merit.compiler.program;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.Opcode;
import merit.ref.kernel.Limits;

/**
 * Gives each rescale with a shift for each lane the instruction that loads it. If the program's
 * only rescale is stored, and the prologue has its multiplier and shift, it becomes the trailer of
 * the instruction that makes its operand.
 */
final class RescaleFusion {
  private RescaleFusion() {}

  /** Changes the code, and may add to the prologue. */
  static void apply(List<Op> prologue, Code code, BitSet kept, StoreTaps stores) {
    boolean isAlone =
        !prologue.isEmpty()
            && Stream.concat(prologue.stream(), code.ops().stream())
                    .filter(op -> op.opcode() == Opcode.RESCALE)
                    .count()
                == 1;
    loadShifts(prologue);
    for (int f = 0; f < code.functions().size(); f++) {
      List<Op> ops = code.functions().get(f);
      for (int i = 0; i < ops.size(); i++) {
        Op op = ops.get(i);
        if (isAlone
            && op.opcode() == Opcode.RESCALE
            && (op.laneShift() == null || isKept(op.laneShift(), kept))) {
          boolean trails = isOnlyTap(op, stores) && trail(code, f, i, kept);
          if (trails || op.laneShift() != null) {
            prologue.add(loadShift(op));
          }
          return;
        }
      }
    }
    code.functions().forEach(RescaleFusion::loadShifts);
  }

  /**
   * A store rescales all its taps, and none may come between the halves of one that leaves alone.
   */
  private static boolean isOnlyTap(Op op, StoreTaps stores) {
    Op.Store store = op.store();
    return store != null
        && stores.isBatched()
        && stores.groups().get(stores.groupOf(store.number())).taps() == 1;
  }

  private static void loadShifts(List<Op> ops) {
    for (int i = ops.size() - 1; i >= 0; i--) {
      if (ops.get(i).laneShift() != null) {
        ops.add(i, loadShift(ops.get(i)));
      }
    }
  }

  private static Op loadShift(Op rescale) {
    Operand amount = rescale.laneShift();
    Op load =
        amount == null
            ? Op.copy(new Operand.Constant(rescale.shift()))
            : Op.of(
                Opcode.MIN, amount, new Operand.Constant(Limits.RESCALE_SHIFT), Operand.ZERO, 0);
    return load.into(Op.LANE_SHIFT).asMove();
  }

  private static boolean trail(Code code, int function, int at, BitSet kept) {
    List<Op> ops = code.functions().get(function);
    Op op = ops.get(at);
    Op.Store store = op.store();
    if (store == null
        || op.writesValue()
        || !(op.a() instanceof Operand.Constant addend && addend.value() == (short) addend.value())
        || !(op.b() instanceof Operand.Value operand)
        || !(op.c() instanceof Operand.Value multiplier && kept.get(multiplier.id()))) {
      return false;
    }
    boolean fused =
        code.storeWithLastWrite(
            store.with(new Op.Trailer(multiplier.id(), addend.value())),
            operand.id(),
            function,
            at);
    if (fused) {
      ops.remove(at);
    }
    return fused;
  }

  private static boolean isKept(Operand operand, BitSet kept) {
    return operand instanceof Operand.Value value && kept.get(value.id());
  }
}
