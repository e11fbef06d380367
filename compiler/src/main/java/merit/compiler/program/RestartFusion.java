package merit.compiler.program;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import merit.ref.contract.Isa;

/**
 * Removes {@code v = constant} before a loop when the first instruction to use v can take the
 * constant as operand a in the loop's first pass. A result of the prologue counts as a constant.
 */
final class RestartFusion {
  private final Code code;
  private final Set<List<Integer>> rules = new HashSet<>();

  private RestartFusion(Code code) {
    this.code = code;
  }

  static Code fuse(Code original, BitSet kept) {
    RestartFusion fusion = new RestartFusion(original.copy());
    for (int loop = original.loops() - 1; loop >= 0; loop--) {
      List<Op> before = fusion.code.functions().get(loop);
      for (int i = before.size() - 1; i >= 0; i--) {
        Op op = before.get(i);
        Operand source = op.a() instanceof Operand.Value ? op.a() : op.b();
        if (isConstant(source, kept)
            && op.writesValue()
            && op.equals(Op.copy(source).into(op.dest()))
            && before.stream().skip(i + 1L).noneMatch(later -> later.touches(op.dest()))
            && fusion.moveInto(loop, op.dest(), source)) {
          before.remove(i);
        }
      }
    }
    return fusion.code;
  }

  private static boolean isConstant(Operand operand, BitSet kept) {
    return operand instanceof Operand.Constant
        || (operand instanceof Operand.Value value && kept.get(value.id()));
  }

  private boolean moveInto(int loop, int value, Operand constant) {
    for (int f = loop + 1; f < code.after(loop); f++) {
      List<Op> ops = code.functions().get(f);
      for (int i = 0; i < ops.size(); i++) {
        if (ops.get(i).touches(value)) {
          return restart(ops, i, value, new Op.Restart(loop, code.depth(f), constant));
        }
      }
    }
    return false;
  }

  private boolean restart(List<Op> ops, int user, int value, Op.Restart restart) {
    Op op = ops.get(user);
    // Nothing else may see the register before it is written, since it never held the constant.
    boolean overwritten =
        op.dest() == value
            || ops.stream()
                .skip(user + 1L)
                .filter(x -> x.touches(value))
                .limit(1)
                .anyMatch(x -> !x.reads(value));
    boolean hasRoom =
        !(restart.value() instanceof Operand.Constant constant)
            || constant.value() == 0
            || op.immediate() == 0
            || op.immediate() == constant.value();
    List<Integer> rule = List.of(restart.from(), restart.to());
    if (!op.reads(value)
        || op.readsEarly(value)
        || op.restart() != null
        || !overwritten
        || !hasRoom
        || (rules.size() == Isa.RESTART_RULES && !rules.contains(rule))) {
      return false;
    }
    rules.add(rule);
    ops.set(user, op.with(restart));
    return true;
  }
}
