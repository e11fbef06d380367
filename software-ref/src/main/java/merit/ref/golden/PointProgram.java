package merit.ref.golden;

import java.util.List;
import merit.ref.kernel.Table;

/** The Ranged Inner-Product of one kernel, as compiled by {@link PointCompiler}. */
interface PointProgram {
  /** Runs one parallel point. There is an array for each read and each store of the kernel. */
  void run(
      int[] parallelIndices, short[][] reads, short[][] stores, List<Table> tables, long[] losses);
}
