package merit.compiler.tiling;

import java.util.List;
import merit.compiler.program.Program;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;

/**
 * A tiling that fits the build, with all that follows from it.
 *
 * @param reads the reads that some instruction uses
 * @param savedRegisters partial-sum rows per visit; 0 if each block is a single step
 */
public record Plan(
    Kernel kernel,
    BuildConfig build,
    Tiling tiling,
    Program program,
    List<ReadPlan> reads,
    List<StorePlan> stores,
    int savedRegisters) {}
