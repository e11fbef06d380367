package merit.compiler.program;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.ref.contract.Opcode;

/**
 * Reorders the instructions of each statement so that they need the fewest temporaries at once. It
 * costs stalls, so it is only for a program that does not fit the registers otherwise.
 */
final class RegisterSaving {
  /** An instruction, and those that compute its operands, the neediest first. */
  private record Tree(Op op, List<Tree> parts, int registers) {
    static Tree of(Op op, List<Tree> parts) {
      List<Tree> sorted =
          parts.stream().sorted(Comparator.comparingInt(part -> -part.registers)).toList();
      int registers = 1;
      for (int held = 0; held < sorted.size(); held++) {
        registers = Math.max(registers, held + sorted.get(held).registers);
      }
      return new Tree(op, sorted, registers);
    }

    Operand value() {
      return new Operand.Value(op.dest());
    }

    /** The same work again, which does not count toward the language's limit. */
    Tree repeated() {
      return new Tree(op.asMove(), parts.stream().map(Tree::repeated).toList(), registers);
    }

    void appendTo(List<Op> ops) {
      parts.forEach(part -> part.appendTo(ops));
      ops.add(op);
    }
  }

  private final Emitter emitter;
  private final Map<Operand, Tree> temporaries = new HashMap<>();

  private RegisterSaving(Emitter emitter) {
    this.emitter = emitter;
  }

  /** Each temporary of the function must have one use, within its statement. */
  static void reorder(List<Op> function, int variables, Emitter emitter) {
    RegisterSaving thrift = new RegisterSaving(emitter);
    List<Op> original = List.copyOf(function);
    function.clear();
    for (Op op : original) {
      Tree tree = thrift.tree(op);
      if (op.dest() >= variables && op.store() == null) {
        thrift.temporaries.put(tree.value(), tree);
      } else {
        tree.appendTo(function);
      }
    }
  }

  private Tree tree(Op op) {
    Tree whole = Tree.of(op, parts(op.operands()));
    if (whole.parts.size() < op.operands().size() || op.laneShift() != null) {
      return whole;
    }
    Tree split = op.opcode() == Opcode.SELECT ? splitSelect(op) : splitSum(op);
    return split.registers < whole.registers ? split : whole;
  }

  /** In a + (b op c), operand a can wait until b and c are spent. */
  private Tree splitSum(Op op) {
    Tree term = temporary(Op.of(op.opcode(), Operand.ZERO, op.b(), op.c(), op.shift()));
    return ending(op, Opcode.ADD, term, of(op.a()));
  }

  /** a ? b : c is (a ? b ^ c : 0) ^ c, and c is computed twice. */
  private Tree splitSelect(Op op) {
    Tree change = temporary(Op.of(Opcode.XOR, op.b(), op.c(), Operand.ZERO, 0).asMove());
    Tree chosen = temporary(Op.of(Opcode.SELECT, op.a(), change.value(), Operand.ZERO, 0));
    return ending(op, Opcode.XOR, chosen, of(op.c()).repeated());
  }

  /** An added instruction that gives the result of {@code op}. */
  private static Tree ending(Op op, Opcode opcode, Tree first, Tree second) {
    Op last =
        Op.of(opcode, first.value(), second.value(), Operand.ZERO, 0).into(op.dest()).asMove();
    Op.Store store = op.store();
    return Tree.of(store == null ? last : last.storing(store), List.of(first, second));
  }

  private Tree temporary(Op op) {
    Tree tree = Tree.of(op.into(emitter.newTemporary()), parts(op.operands()));
    temporaries.put(tree.value(), tree);
    return tree;
  }

  private Tree of(Operand temporary) {
    return Objects.requireNonNull(temporaries.get(temporary));
  }

  private List<Tree> parts(List<Operand> operands) {
    return operands.stream().map(temporaries::get).filter(Objects::nonNull).toList();
  }
}
