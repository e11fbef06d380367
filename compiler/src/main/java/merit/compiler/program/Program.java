package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import merit.compiler.form.Form;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;
import merit.ref.kernel.Kernel;

/** A kernel's Ranged Inner-Product as instructions, with what the tiling needs to know of it. */
public final class Program {
  /** A prologue ties the order of the warps, so it must save at least this many cycles of each. */
  private static final int WORTH_A_PROLOGUE = 2;

  private final Form form;
  private final Kernel kernel;
  private final BuildConfig build;
  private final Prologue unfused;
  private final BitSet spilled;
  private final Liveness liveness;
  private final List<Op> prologue;
  private final Code code;
  private final Map<Integer, RegisterAllocation> allocations = new HashMap<>();
  private final double cyclesPerWarp;
  private final double issuesPerWarp;
  private final int prologueCycles;
  private final boolean trails;
  private final int[] firstUse;
  private final BitSet usedInBody = new BitSet();
  private final int[] earlyReads;

  private Program(Form form, BuildConfig build, Prologue unordered, BitSet spilled) {
    this.spilled = spilled;
    this.form = form;
    this.build = build;
    kernel = form.kernel();
    IntUnaryOperator points = loop -> form.points(build, form.kernel().parallelCount() + loop);
    unfused =
        Fitting.scheduled(
            form,
            unordered,
            spilled,
            build,
            order ->
                IssueTiming.cyclesPerWarp(
                    RestartFusion.fuse(unordered.with(order).rest(), unordered.kept()), points));
    prologue = new ArrayList<>(unfused.ops());
    code = RestartFusion.fuse(unfused.rest(), unfused.kept());
    RescaleFusion.apply(prologue, code, unfused.kept(), form.stores());
    if (code.body().isEmpty()) {
      // A range cannot be empty.
      code.body().add(Op.copy(Operand.ZERO));
    }
    Fitting.requireRoom(form, build, prologue.size() + code.ops().size());
    liveness = new Liveness(unfused.code(), unfused.kept());
    allocation(0);
    cyclesPerWarp = IssueTiming.cyclesPerWarp(code, points);
    issuesPerWarp = IssueTiming.issuesPerWarp(code, points);
    trails = code.ops().stream().map(Op::store).anyMatch(s -> s != null && s.trailer() != null);
    prologueCycles = IssueTiming.once(prologue);

    firstUse = new int[form.groups().size()];
    for (int group = 0; group < firstUse.length; group++) {
      Predicate<Op> reads = readsFrom(group);
      firstUse[group] = prologue.stream().anyMatch(reads) ? 0 : firstFunction(reads);
      usedInBody.set(group, code.body().stream().anyMatch(reads));
    }
    earlyReads = IntStream.rangeClosed(0, code.loops()).map(this::savedAndReadEarly).toArray();
  }

  /** Throws {@link BadInputException} if the kernel is past a limit of the compute pipeline. */
  public static Program of(Form form, BuildConfig build, IntUnaryOperator pipelineOfGroup) {
    Spilling fitted =
        Fitting.of(form, build, read -> pipelineOfGroup.applyAsInt(form.groupOf(read)));
    return new Program(form, build, Prologue.none(fitted.code()), fitted.spilled());
  }

  /**
   * The program with a prologue, if that pays and fits, for tilings in which a block is one step.
   */
  public Program withPrologue() {
    Prologue lifted = Prologue.of(kernel, unfused.code());
    if (lifted.length() == 0 || !spilled.isEmpty()) {
      return this;
    }
    try {
      Program other = new Program(form, build, lifted, spilled);
      return other.cyclesPerWarp <= cyclesPerWarp - WORTH_A_PROLOGUE ? other : this;
    } catch (BadInputException outOfRoom) {
      return this;
    }
  }

  /** The cycles that one warp takes over the whole accumulation space, stalls included. */
  public double cyclesPerWarp() {
    return cyclesPerWarp;
  }

  /** The same without the stalls. */
  public double issuesPerWarp() {
    return issuesPerWarp;
  }

  public boolean isDense() {
    return form.dense() != null;
  }

  public double waitingShare() {
    return 1 - issuesPerWarp / cyclesPerWarp;
  }

  /** Whether the innermost loop takes one cycle a point, so that unrolling has nothing to save. */
  public boolean hasPlainBody() {
    return IssueTiming.repeated(code.body()) == 1;
  }

  /** The cycles of each run of the prologue; 0 if there is none. */
  public int prologueCycles() {
    return prologueCycles;
  }

  public boolean prologueDependsOn(int index) {
    return (unfused.indices() >> index & 1) != 0;
  }

  /** The cycles from the launch of a store to its results. */
  public int storeLatency() {
    return LaneStage.RETIRE.cyclesAfter(LaneStage.LAUNCH)
        + (trails ? LaneStage.RESULT_LATENCY + LaneStage.RESCALE_PASSES - 1 : 0);
  }

  /** The cycles that a visit loses to restoring partial sums that are not operand a. */
  public int restoreCycles(int outerLoops) {
    return earlyReads[outerLoops] * LaneStage.RESULT_LATENCY;
  }

  public boolean uses(int group) {
    return firstUse[group] >= 0;
  }

  /** How many loops, from the innermost, must be at their last value before a group is read. */
  public int loopsBeforeUse(int group) {
    return firstUse[group] > code.loops() ? code.loops() - code.depth(firstUse[group]) : 0;
  }

  public boolean readsInBody(int group) {
    return usedInBody.get(group);
  }

  /** The partial-sum rows that each visit needs. */
  public int savedRegisters(int outerLoops) {
    return allocation(outerLoops).saved();
  }

  /** The further rows that values with no register need. */
  public int spillRows() {
    return allocation(0).spillRows();
  }

  /**
   * Whether each tile of the inner loops may be run for all points of the {@code outerLoops} outer
   * ones before the next tile. A convolution with a fused pool allows this, and then fetches its
   * weights once for the whole pool window.
   */
  public boolean canInterleave(int outerLoops) {
    List<Op> inner = code.ops(outerLoops, code.after(outerLoops));
    return spilled.isEmpty()
        && code.ops(0, outerLoops).isEmpty()
        && liveness.carried(0, outerLoops).stream()
            .noneMatch(value -> inner.stream().anyMatch(op -> op.touches(value)));
  }

  public Assembly assemble(int outerLoops, Assembly.Places places) {
    return new Assembly(form, prologue, code, allocation(outerLoops), places);
  }

  private RegisterAllocation allocation(int outerLoops) {
    return allocations.computeIfAbsent(
        outerLoops,
        n ->
            RegisterAllocation.of(
                    unfused.code(), liveness, savedValues(n), spilled, build.get(Feature.REGISTERS))
                .orElseThrow(this::outOfRegisters));
  }

  private BadInputException outOfRegisters() {
    String remedy =
        build.get(Feature.REGISTERS) < Isa.REGISTERS
            ? "use " + Feature.REGISTERS.setting(Isa.REGISTERS)
            : "split the expression, or use fewer variables";
    return kernel
        .position()
        .error(
            "the live variables and the parts of one expression need more than "
                + Isa.REGISTER_CODES
                + " places; "
                + remedy);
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

  private Predicate<Op> readsFrom(int group) {
    return op ->
        op.operands().stream()
            .anyMatch(x -> x instanceof Operand.Read read && form.groupOf(read.read()) == group);
  }

  private int firstFunction(Predicate<Op> test) {
    return IntStream.range(0, code.functions().size())
        .filter(f -> code.functions().get(f).stream().anyMatch(test))
        .findFirst()
        .orElse(-1);
  }
}
