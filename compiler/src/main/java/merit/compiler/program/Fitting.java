package merit.compiler.program;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import merit.compiler.form.Form;
import merit.compiler.form.Forms;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;

/** Lowers a kernel in the fastest way that fits the registers, and checks the language's limits. */
public final class Fitting {
  /** Far past the limit, yet small enough to keep the analyses quick. */
  private static final int HOPELESS = 4096;

  private Fitting() {}

  static Spilling of(Form form, BuildConfig build, IntUnaryOperator pipelineOfRead) {
    Liveness liveness = lower(form, build, pipelineOfRead, Lowering.Thrift.SHARES_MOVES);
    for (Lowering.Thrift thrift : List.of(Lowering.Thrift.PLAIN, Lowering.Thrift.SAVES_REGISTERS)) {
      if (liveness.most(Integer.MAX_VALUE) > build.get(Feature.REGISTERS)) {
        liveness = lower(form, build, pipelineOfRead, thrift);
      }
    }
    Code code = liveness.withoutDeadOps();
    requireRoom(form, build, RestartFusion.fuse(code, new BitSet()).ops().size());
    return Spilling.until(code, tried -> fits(Prologue.none(tried.code()), tried.spilled(), build));
  }

  /**
   * Throws if the kernel is past the language's limits.
   *
   * @param variables how many of the first variables count
   * @param allowance instructions that do not count
   */
  public static void requireLimits(Form form, BuildConfig build, int variables, int allowance) {
    Liveness liveness = lower(form, build, read -> 0, Lowering.Thrift.PLAIN);
    requireFewInstructions(
        form.kernel(), RestartFusion.fuse(liveness.withoutDeadOps(), new BitSet()), allowance);
    require(form.kernel(), "live variables", liveness.most(variables), Limits.LIVE_VARIABLES);
  }

  /** The program in its fastest order whose values can still be given registers. */
  static Prologue scheduled(
      Form form,
      Prologue program,
      BitSet spilled,
      BuildConfig build,
      ToDoubleFunction<Code> cycles) {
    int registers = build.get(Feature.REGISTERS);
    for (int allowed = registers; allowed > registers - 2; allowed--) {
      Prologue tried =
          program.with(Scheduler.reorder(program, spilled, form.stores(), allowed, cycles));
      if (tried.code().equals(program.code()) || fits(tried, spilled, build)) {
        return tried;
      }
    }
    return program;
  }

  static void requireRoom(Form form, BuildConfig build, int words) {
    Forms.require(form.kernel(), build, Feature.PROGRAM_WORDS, words, "instructions and moves");
  }

  private static Liveness lower(
      Form form, BuildConfig build, IntUnaryOperator pipelineOfRead, Lowering.Thrift thrift) {
    Code code = Lowering.lower(form, build.accBits(), pipelineOfRead, thrift);
    if (code.ops().size() > HOPELESS) {
      requireFewInstructions(form.kernel(), code, 0);
    }
    return new Liveness(code, new BitSet());
  }

  private static boolean fits(Prologue program, BitSet spilled, BuildConfig build) {
    Liveness liveness = new Liveness(program.code(), program.kept());
    BitSet saved = liveness.carried(0, program.code().loops());
    return RegisterAllocation.of(
            program.code(), liveness, saved, spilled, build.get(Feature.REGISTERS))
        .isPresent();
  }

  private static void requireFewInstructions(Kernel kernel, Code counted, int allowance) {
    long instructions = counted.ops().stream().filter(op -> !op.isMove()).count();
    require(kernel, "instructions", instructions - allowance, Limits.INSTRUCTIONS);
  }

  private static void require(Kernel kernel, String what, long needed, int limit) {
    if (needed > limit) {
      throw kernel
          .position()
          .error("the kernel needs " + needed + " " + what + ", and the limit is " + limit);
    }
  }
}
