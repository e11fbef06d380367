package merit.compiler.tiling;

import java.util.Arrays;
import java.util.List;
import merit.compiler.form.Form;
import merit.compiler.program.Assembly;
import merit.compiler.program.Program;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;

/**
 * A tiling that fits the build, with all that follows from it.
 *
 * @param reads the groups of reads that some instruction uses
 * @param savedRegisters partial-sum rows per visit; 0 if each block is a single step
 * @param transposed in a dense sum, the low lane bits pick the rows of read pipeline 1
 */
public record Plan(
    Form form,
    BuildConfig build,
    Tiling tiling,
    Program program,
    List<ReadPlan> reads,
    Batching batching,
    List<StorePlan> stores,
    int savedRegisters,
    boolean transposed)
    implements Assembly.Places {

  /** The kernel in its form, whose indices the tiling is about. */
  public Kernel kernel() {
    return form.kernel();
  }

  /** The time of the instructions, if all lanes of all TAUs have work and none waits. */
  public double issueCycles() {
    return kernel().parallelPoints() / build.alus() * program.issuesPerWarp();
  }

  /** The parallel indices that step between two runs of the prologue, from the fastest. */
  public List<Integer> insidePrologue() {
    return Arrays.stream(tiling.order)
        .takeWhile(index -> tiling.count(index) == 1 || !program.prologueDependsOn(index))
        .boxed()
        .toList();
  }

  @Override
  public int slot(int index) {
    return tiling.slot(index);
  }

  @Override
  public int channel(int read) {
    return tiling.channel(form.groupOf(read));
  }

  @Override
  public int tap(int read) {
    ReadPlan group =
        reads.stream().filter(r -> r.group() == form.groupOf(read)).findFirst().orElseThrow();
    return group.tapOffset(kernel().reads().get(read));
  }
}
