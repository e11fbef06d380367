package merit.compiler.program;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import merit.ref.contract.Isa;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;

/** A kernel's Ranged Inner-Product as instructions, with what the tiling needs to know of it. */
public final class Program {
  /** Far past the limit, yet small enough to keep the analyses quick. */
  private static final int HOPELESS = 4096;

  private final Kernel kernel;
  private final Code unfused;
  private final Liveness liveness;
  private final Code code;
  private final Map<Integer, RegisterAllocation> allocations = new HashMap<>();
  private final double cyclesPerWarp;
  private final int[] firstUse;
  private final BitSet usedInBody = new BitSet();
  private final int[] earlyReads;

  /** Throws {@link BadInputException} if the kernel is past a limit of the compute pipeline. */
  public Program(Kernel kernel, int accBits, IntUnaryOperator pipelineOfRead) {
    this.kernel = kernel;
    unfused = lower(accBits, pipelineOfRead);
    code = RestartFusion.fuse(unfused);
    requireFewInstructions(code);
    require("instructions and moves", code.ops().size(), Isa.PROGRAM_WORDS - 1);
    liveness = new Liveness(unfused);
    require("live variables", liveness.most(kernel.variables().size()), Limits.LIVE_VARIABLES);
    if (code.body().isEmpty()) {
      // A range cannot be empty.
      code.body().add(Op.copy(Operand.ZERO));
    }
    allocation(0);
    cyclesPerWarp =
        IssueTiming.cyclesPerWarp(code, loop -> kernel.extent(kernel.parallelCount() + loop));

    firstUse = new int[kernel.reads().size()];
    for (int read = 0; read < firstUse.length; read++) {
      Operand operand = new Operand.Read(read);
      firstUse[read] = firstFunction(op -> op.operands().contains(operand));
      usedInBody.set(read, code.body().stream().anyMatch(op -> op.operands().contains(operand)));
    }
    earlyReads = IntStream.rangeClosed(0, code.loops()).map(this::savedAndReadEarly).toArray();
  }

  /** The cycles that one warp takes over the whole accumulation space, stalls included. */
  public double cyclesPerWarp() {
    return cyclesPerWarp;
  }

  /** The cycles that a visit loses to restoring partial sums that are not operand a. */
  public int restoreCycles(int outerLoops) {
    return earlyReads[outerLoops] * Isa.RESULT_LATENCY;
  }

  public boolean uses(int read) {
    return firstUse[read] >= 0;
  }

  /** How many loops, from the innermost, must be at their last value before a read is used. */
  public int loopsBeforeUse(int read) {
    return firstUse[read] > code.loops() ? code.loops() - code.depth(firstUse[read]) : 0;
  }

  public boolean readsInBody(int read) {
    return usedInBody.get(read);
  }

  /** The partial-sum rows that each visit needs. */
  public int savedRegisters(int outerLoops) {
    return allocation(outerLoops).saved();
  }

  /**
   * Whether each tile of the inner loops may be run for all points of the {@code outerLoops} outer
   * ones before the next tile. A convolution with a fused pool allows this, and then fetches its
   * weights once for the whole pool window.
   */
  public boolean canInterleave(int outerLoops) {
    List<Op> inner = code.ops(outerLoops, code.after(outerLoops));
    return code.ops(0, outerLoops).isEmpty()
        && liveness.carried(0, outerLoops).stream()
            .noneMatch(value -> inner.stream().anyMatch(op -> op.touches(value)));
  }

  public Assembly assemble(
      int outerLoops, IntUnaryOperator slotOfIndex, IntUnaryOperator channelOfRead) {
    return new Assembly(code, allocation(outerLoops), slotOfIndex, channelOfRead);
  }

  private Code lower(int accBits, IntUnaryOperator pipelineOfRead) {
    Code quick = Lowering.lower(kernel, accBits, pipelineOfRead, false);
    if (quick.ops().size() > HOPELESS) {
      requireFewInstructions(quick);
    }
    Liveness liveness = new Liveness(quick);
    if (liveness.most(Integer.MAX_VALUE) > Isa.REGISTERS) {
      liveness = new Liveness(Lowering.lower(kernel, accBits, pipelineOfRead, true));
    }
    return liveness.withoutDeadOps();
  }

  private RegisterAllocation allocation(int outerLoops) {
    return allocations.computeIfAbsent(
        outerLoops,
        n -> RegisterAllocation.of(unfused, liveness, savedValues(n), kernel.position()));
  }

  private BitSet savedValues(int outerLoops) {
    BitSet saved = liveness.carried(outerLoops, code.loops());
    saved.andNot(liveness.carried(0, outerLoops));
    return saved;
  }

  private int savedAndReadEarly(int outerLoops) {
    return (int)
        savedValues(outerLoops).stream()
            .filter(
                v ->
                    code.body().stream()
                        .filter(op -> op.touches(v))
                        .limit(1)
                        .anyMatch(op -> op.readsEarly(v)))
            .count();
  }

  private int firstFunction(Predicate<Op> test) {
    return IntStream.range(0, code.functions().size())
        .filter(f -> code.functions().get(f).stream().anyMatch(test))
        .findFirst()
        .orElse(-1);
  }

  private void requireFewInstructions(Code counted) {
    long instructions = counted.ops().stream().filter(op -> !op.isMove()).count();
    require("instructions", instructions, Limits.INSTRUCTIONS);
  }

  private void require(String what, long needed, int limit) {
    if (needed > limit) {
      throw kernel
          .position()
          .error("the kernel needs " + needed + " " + what + ", and the limit is " + limit);
    }
  }
}
