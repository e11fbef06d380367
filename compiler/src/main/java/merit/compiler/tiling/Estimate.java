package merit.compiler.tiling;

/**
 * The cost model's view of a run.
 *
 * @param computeCycles what the busiest TAU would take with its data always at hand
 * @param memoryCycles how long fetches and stores keep the memory busy
 * @param spareLines the lines that are written to DRAM beyond the fewest that hold the results
 */
public record Estimate(
    double cycles,
    double computeCycles,
    double memoryCycles,
    double readBytes,
    double spareLines) {}
