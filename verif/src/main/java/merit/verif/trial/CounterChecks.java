package merit.verif.trial;

import static merit.verif.trial.CheckFailure.requireWithin;

import java.util.List;
import merit.compiler.CompiledKernel;
import merit.compiler.tiling.Plan;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers.Counter;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.verif.cosim.CycleKind;
import merit.verif.cosim.Measurement;

/** Compares the TAUs' counters with what follows from the kernel, its plan and the bus. */
final class CounterChecks {
  private CounterChecks() {}

  static void check(CompiledKernel compiled, Measurement run) {
    Plan plan = compiled.plan();
    BuildConfig build = plan.build();
    long allCycles = run.cycles() * build.taus();

    // Each TAU rounds its masked lanes down to whole cycles.
    long fullCycles = (plan.kernel().operations() + build.lanes() - 1) / build.lanes();
    long issuing = run.total(Counter.POINTS) - run.total(Counter.MASKED);
    requireWithin("POINTS - MASKED", issuing, fullCycles, fullCycles + build.taus() - 1);
    requireWithin("the idle cycles", run.split().getOrDefault(CycleKind.IDLE, 0L), 0, allCycles);

    long writeBeats = run.writeBytes() / (build.axiBits() / Byte.SIZE);
    requireWithin("LINES", run.total(Counter.LINES), writeBeats, storedElements(plan.kernel()));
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

  private static boolean uses(Plan plan, int pipeline) {
    return plan.reads().stream().anyMatch(read -> plan.tiling().pipeline(read.read()) == pipeline);
  }

  private static long storedElements(Kernel kernel) {
    return kernel.outputs().stream().mapToLong(TensorDecl::elements).sum();
  }
}
