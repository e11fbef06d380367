package merit.verif.cosim;

import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Registers;
import merit.verif.sim.ControlBus.Write;

/** Gives bus addresses places among the processor's own, for one run, as the driver does. */
final class Segments {
  private final BuildConfig build;
  private final List<Write> writes;
  private long used;

  /** The writes that set the segments are added to the list. */
  Segments(BuildConfig build, List<Write> writes) {
    this.build = build;
    this.writes = writes;
  }

  /** Returns the processor's address for the first of these bytes. */
  int map(long address, long bytes) {
    if (!build.hasSegments()) {
      return (int) address;
    }
    long first = address >>> Bus.SEGMENT_BITS;
    long own = address + ((used - first) << Bus.SEGMENT_BITS);
    for (long segment = first; segment <= (address + bytes - 1) >>> Bus.SEGMENT_BITS; segment++) {
      int at = Registers.SEGMENTS + Long.BYTES * (int) used++;
      long start = segment << Bus.SEGMENT_BITS;
      writes.add(new Write(at, (int) start));
      writes.add(new Write(at + Integer.BYTES, (int) (start >>> Integer.SIZE)));
    }
    return (int) own;
  }
}
