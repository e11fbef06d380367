package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import merit.ref.contract.Opcode;
import merit.ref.kernel.Kernel;

/**
 * Instructions whose results are the same for many warps, such as the loading of a channel's bias.
 * They run when one of their indices moves, and their results stay in registers in between.
 *
 * @param code the rest of the program, after the prologue at the start of its first function
 * @param length the instructions in the prologue
 * @param indices the parallel indices that it depends on, as a mask
 * @param kept its results that the rest reads
 */
record Prologue(Code code, int length, int indices, BitSet kept) {
  static Prologue none(Code code) {
    return new Prologue(code, 0, 0, new BitSet());
  }

  /** The longest prologue that leaves some parallel index to the warps. */
  static Prologue of(Kernel kernel, Code plain) {
    Code code = withStoredRescalesInRegisters(plain);
    IdentityHashMap<Op, Integer> masks = dependences(kernel, code);
    int moving = mask(kernel, index -> index < kernel.parallelCount());
    List<Integer> candidates = new ArrayList<>(new TreeSet<>(masks.values()));
    candidates.removeIf(mask -> (mask & ~moving) != 0 || mask == moving);
    candidates.add(candidates.stream().reduce(0, (x, y) -> x | y));
    candidates.removeIf(mask -> mask == moving);
    return candidates.stream()
        .map(mask -> lift(code, op -> (masks.getOrDefault(op, -1) & ~mask) == 0, mask))
        .max(Comparator.comparingInt(Prologue::length))
        .orElse(none(plain));
  }

  /** With the same instructions in another order. */
  Prologue with(Code reordered) {
    return new Prologue(reordered, length, indices, kept);
  }

  /** The program without the prologue. */
  Code rest() {
    Code rest = code.copy();
    rest.functions().get(0).subList(0, length).clear();
    return rest;
  }

  List<Op> ops() {
    return code.functions().get(0).subList(0, length);
  }

  /** A rescale can only trail its operand if its multiplier and shift are in registers. */
  private static Code withStoredRescalesInRegisters(Code plain) {
    Code code = plain.copy();
    int next = code.firstFreeValue();
    for (List<Op> ops : code.functions()) {
      for (int i = ops.size() - 1; i >= 0; i--) {
        Op op = ops.get(i);
        if (op.opcode() == Opcode.RESCALE
            && op.store() != null
            && !(op.c() instanceof Operand.Value)) {
          ops.set(i, op.with(op.a(), op.b(), new Operand.Value(next)));
          ops.add(i, Op.copy(op.c()).into(next++).asMove());
        }
      }
    }
    return code;
  }

  /** For each instruction that reads no changing variable, the indices that it depends on. */
  private static IdentityHashMap<Op, Integer> dependences(Kernel kernel, Code code) {
    IdentityHashMap<Op, Integer> masks = new IdentityHashMap<>();
    Map<Operand, Integer> ofValue = new HashMap<>();
    for (Op op : code.ops()) {
      int mask = 0;
      for (Operand operand : op.operands()) {
        if (operand instanceof Operand.Read read) {
          mask |= mask(kernel, index -> kernel.reads().get(read.read()).flatStride(index) != 0);
        } else if (operand instanceof Operand.Index one) {
          mask |= mask(kernel, index -> index == one.index());
        } else if (operand instanceof Operand.Value) {
          mask |= ofValue.getOrDefault(operand, -1);
        }
      }
      // Setting a variable to a constant is the restart's job, and a DOT reads along its loop.
      boolean isRestart =
          mask == 0 && !code.isWrittenOnce(op.dest()) && op.equals(Op.copy(op.b()).into(op.dest()));
      if (mask >= 0 && op.writesValue() && !isRestart && op.opcode() != Opcode.DOT) {
        masks.put(op, mask);
        if (code.isWrittenOnce(op.dest())) {
          ofValue.put(new Operand.Value(op.dest()), mask);
        }
      }
    }
    return masks;
  }

  private static int mask(Kernel kernel, IntPredicate indices) {
    return IntStream.range(0, kernel.indices().size())
        .filter(index -> kernel.extent(index) > 1 && indices.test(index))
        .map(index -> 1 << index)
        .sum();
  }

  private static Prologue lift(Code original, Predicate<Op> lifts, int indices) {
    List<Op> lifted = new ArrayList<>();
    List<List<Op>> functions = new ArrayList<>();
    int next = original.firstFreeValue();
    for (List<Op> function : original.functions()) {
      List<Op> left = new ArrayList<>();
      for (Op op : function) {
        if (!lifts.test(op)) {
          left.add(op);
        } else if (op.store() == null && original.isWrittenOnce(op.dest())) {
          lifted.add(op);
        } else {
          int value = original.isWrittenOnce(op.dest()) ? op.dest() : next++;
          lifted.add(op.storing(null).into(value));
          left.add(
              Op.copy(new Operand.Value(value))
                  .into(value == op.dest() ? Op.NO_DEST : op.dest())
                  .storing(op.store()));
        }
      }
      functions.add(left);
    }
    Code code = new Code(functions);
    BitSet kept = new BitSet();
    lifted.stream()
        .map(Op::dest)
        .filter(value -> code.ops().stream().anyMatch(op -> op.reads(value)))
        .forEach(kept::set);
    functions.get(0).addAll(0, lifted);
    return new Prologue(code, lifted.size(), indices, kept);
  }
}
