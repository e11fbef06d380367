package merit.verif.check;

import static merit.verif.check.CheckFailure.requireWithin;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.compiler.program.Assembly;
import merit.compiler.tiling.Plan;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Registers.Counter;
import merit.ref.kernel.Kernel;
import merit.verif.cosim.CycleKind;
import merit.verif.cosim.Measurement;

/** Compares the TAUs' counters with what follows from the kernel, its plan and the bus. */
final class CounterChecks {
  private CounterChecks() {}

  static void check(CompiledKernel compiled, Measurement run) {
    check(compiled, run, 0);
  }

  /** In a list, each TAU carries part of a masked cycle over from the kernel before. */
  static void checkListed(CompiledKernel compiled, Measurement run) {
    check(compiled, run, run.taus().size());
  }

  private static void check(CompiledKernel compiled, Measurement run, int carried) {
    Plan plan = compiled.plan();
    BuildConfig build = plan.build();
    if (!build.has(Feature.COUNTERS)) {
      requireWithin(
          "the counters of a build with none",
          Arrays.stream(Counter.values()).mapToLong(run::total).sum(),
          0,
          0);
      return;
    }
    long allCycles = run.cycles() * build.taus();

    // Each TAU rounds its masked lanes down to whole cycles.
    long fullCycles = (plan.form().points(build) + build.lanes() - 1) / build.lanes();
    long issuing = run.total(Counter.POINTS) - run.total(Counter.MASKED);
    requireWithin("POINTS - MASKED", issuing, fullCycles - carried, fullCycles + build.taus() - 1);
    requireWithin("the idle cycles", run.split().getOrDefault(CycleKind.IDLE, 0L), 0, allCycles);

    checkProgram(compiled, run, allCycles);

    // A chunk lies in at most two lines.
    long writeBeats = run.writeBytes() / (build.axiBits() / Byte.SIZE);
    requireWithin(
        "LINES", run.total(Counter.LINES), (writeBeats + 1) / 2, storedUnits(plan.kernel()));
    boolean reads = !plan.reads().isEmpty();
    requireWithin("FILLS", run.total(Counter.FILLS), reads ? 1 : 0, reads ? allCycles : 0);
    boolean steals = reads && build.sram() == BuildConfig.Sram.SINGLE;
    requireWithin("WAIT_BANK", run.total(Counter.WAIT_BANK), 0, steals ? allCycles : 0);
    List<Counter> waits = List.of(Counter.WAIT_READ0, Counter.WAIT_READ1);
    for (int pipeline = 0; pipeline < waits.size(); pipeline++) {
      Counter wait = waits.get(pipeline);
      requireWithin(wait.name(), run.total(wait), 0, uses(plan, pipeline) ? allCycles : 0);
    }
  }

  /** Every point runs the body, and waits wherever a result is needed early by what follows. */
  private static void checkProgram(CompiledKernel compiled, Measurement run, long allCycles) {
    Assembly assembly = compiled.assembly();
    List<Instruction> body =
        assembly.instructions().subList(assembly.start(0), assembly.end(0) + 1);
    long points = run.total(Counter.POINTS);
    requireWithin("EXTRA", run.total(Counter.EXTRA), points * (body.size() - 1), allCycles);

    boolean restores =
        compiled.plan().savedRegisters() > 0 || compiled.plan().program().spillRows() > 0;
    boolean trails =
        IntStream.range(0, compiled.plan().stores().size()).anyMatch(assembly::rescales);
    long stalls =
        restores || trails
            ? 0
            : IntStream.range(1, body.size())
                .filter(n -> waitsOnlyFor(body.get(n), body.get(n - 1)))
                .count();
    boolean canWait =
        restores
            || trails
            || assembly.instructions().stream()
                .anyMatch(next -> Math.min(next.b(), next.c()) < Isa.REGISTERS);
    requireWithin(
        "WAIT_RESULT",
        run.total(Counter.WAIT_RESULT),
        points * stalls * (LaneStage.RESULT_LATENCY - 1),
        canWait ? allCycles : 0);
  }

  /** A wait for a tile, a table or the write pipeline could hide the wait for the result. */
  private static boolean waitsOnlyFor(Instruction next, Instruction previous) {
    return previous.dest() < Isa.REGISTERS
        && (next.b() == previous.dest() || next.c() == previous.dest())
        && Math.max(next.b(), next.c()) < Isa.READ
        && !next.stores()
        && !next.opcode().isLookup();
  }

  private static boolean uses(Plan plan, int pipeline) {
    return plan.reads().stream().anyMatch(read -> plan.tiling().pipeline(read.group()) == pipeline);
  }

  private static long storedUnits(Kernel kernel) {
    return kernel.outputs().stream()
        .mapToLong(output -> (long) output.elements() * ((output.type().bytes() + 1) / 2))
        .sum();
  }
}
