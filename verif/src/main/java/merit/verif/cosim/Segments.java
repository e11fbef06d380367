package merit.verif.cosim;

import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Registers;
import merit.verif.sim.ControlBus.Write;

/**
 * Gives bus addresses places among the processor's own, for one run. The driver fills the table
 * from its start. A run may fill it from its end instead, so that every entry gets used.
 */
final class Segments {
  private final BuildConfig build;
  private final List<Write> writes;
  private final boolean fromEnd;
  private long used;

  /** The writes that set the segments are added to the list. */
  Segments(BuildConfig build, List<Write> writes, boolean fromEnd) {
    this.build = build;
    this.fromEnd = fromEnd;
    this.writes = writes;
  }

  /** Returns the processor's address for the first of these bytes. */
  int map(long address, long bytes) {
    if (!build.hasSegments()) {
      return (int) address;
    }
    long first = address >>> Bus.SEGMENT_BITS;
    long count = ((address + bytes - 1) >>> Bus.SEGMENT_BITS) - first + 1;
    long entry = fromEnd ? Bus.SEGMENTS - used - count : used;
    long own = address + ((entry - first) << Bus.SEGMENT_BITS);
    used += count;
    for (long segment = first; segment < first + count; segment++) {
      int at = Registers.SEGMENTS + Long.BYTES * (int) entry++;
      long start = segment << Bus.SEGMENT_BITS;
      writes.add(new Write(at, (int) start));
      writes.add(new Write(at + Integer.BYTES, (int) (start >>> Integer.SIZE)));
    }
    return (int) own;
  }
}
