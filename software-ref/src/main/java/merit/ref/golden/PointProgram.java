package merit.ref.golden;

import java.util.List;
import merit.ref.kernel.Table;

/** The Ranged Inner-Product of one kernel, as compiled by {@link PointCompiler}. */
interface PointProgram {
  /** Runs one parallel point. There is an array for each of {@link Frame#tensors}. */
  void run(int[] parallelIndices, Object[] arrays, List<Table> tables, long[] losses);
}
