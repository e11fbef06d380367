package merit.compiler.tiling;

import merit.compiler.form.StoreTaps;
import merit.ref.contract.BuildConfig;

/** What a store costs on its way out: chunks, partial lines, short bursts and DRAM rows. */
record StoreTraffic(BuildConfig build, MemoryTraits memory, StorePlan store, Batching batching) {
  /** Reads and writes lose this much to each other at every turn of the DRAM's bus. */
  private static final double TURNAROUND = 1.07;

  /** The TAUs take turns, so each batch finds its rows closed again. */
  private static final double REOPENING_CYCLES = 2.5;

  private static final double SLIVER = 1e-6;

  /** The chunks of one warp at one point; the rest is for the whole run. */
  record Cost(double chunks, double busCycles, double dramCycles, double spareLines) {}

  /**
   * {@code points} counts those of all warps that store. The tensor starts {@code skew} bytes into
   * a line.
   */
  Cost cost(double points, int skew) {
    Tiling tiling = batching.tiling();
    StoreTaps.Group group = store.group();
    int unit = group.unitBytes();
    int line = build.lineBytes() / unit;
    StorePlan.Span span = store.span(tiling);
    double length = span.units();
    double units = group.taps();
    long alignment = line;
    for (int index = 0; index < tiling.indices(); index++) {
      long stride = Math.abs(group.stride(index));
      int extent = stride == 0 ? 1 : tiling.extent(index);
      units *= extent;
      if (index == span.index()) {
        // Spans start anew in each tile, whose last one is shorter.
        int tile = Math.min(extent, tiling.tile(index));
        double inTile = spans(stride * tile, span);
        double pieces =
            Math.floorDiv(extent, tile) * inTile + spans(stride * (extent % tile), span);
        length = Math.min(length, (double) stride * extent / pieces);
        alignment |= (inTile > 1 ? (long) span.units() : 0) | (tile < extent ? stride * tile : 0);
      } else if (extent > 1 && (double) stride >= span.units()) {
        alignment |= stride;
      }
    }
    for (StorePlan.Leg leg : store.walk()) {
      alignment |=
          leg.index() == StorePlan.Leg.NO_INDEX && (double) leg.stride() >= span.units()
              ? leg.stride()
              : 0;
    }
    alignment = Long.lowestOneBit(alignment);
    long start = group.offset() + skew / unit;
    double spans = units / length;
    double lines = spans * DramModel.units(length, start, alignment, line);
    double chunks =
        store.groupsPerPoint() * store.runs() * store.runLanes() / store.chunkLanes(build);
    DramModel dram = new DramModel(memory);
    double bursts = dram.cyclesOfBursts(spans + (lines - spans) / build.writeBurst(), lines);
    // An unaligned span shares its first and last line with others, which come back to them later.
    int burst = Math.max(skew == 0 ? 1 : line, memory.burstWords() * Short.BYTES / unit);
    double bytes =
        spans * unit * burst * DramModel.units(length, start, Math.min(alignment, burst), burst);
    // Bursts that all fall on one channel leave the others idle.
    double imbalance = skew == 0 && length <= burst && store.runs() > 1 ? 2 : 1;
    double batches = points / batching.points();
    return new Cost(
        chunks,
        Math.max(Math.max(points * chunks, lines), bursts),
        TURNAROUND * batches * cyclesOfBatch(dram, imbalance * bytes / batches),
        memory.rowWords() == 0 ? 0 : lines - units / line);
  }

  /** A span's length is an average, so a sliver does not count as one more. */
  private static double spans(long units, StorePlan.Span span) {
    return Math.ceil((double) units / span.units() - SLIVER);
  }

  private double cyclesOfBatch(DramModel dram, double bytes) {
    int unit = store.group().unitBytes();
    double reach = unit;
    double rows = 1;
    long rowStride = 0;
    for (StorePlan.Leg leg : store.walk()) {
      long stride = Math.abs(leg.stride()) * unit;
      if (stride < dram.rowBytes() || (double) stride <= reach) {
        reach += (leg.count() - 1) * (double) stride;
      } else if (leg.count() > 1) {
        rowStride = rows == 1 ? stride : rowStride;
        rows *= leg.count();
      }
    }
    boolean alternates = memory.rowWords() > 0 && batching.tiling().usedTaus() > 1;
    return dram.cycles(bytes, rows, reach, rowStride, DramModel.SAME_BANK_WRITE_CYCLES)
        + (alternates ? REOPENING_CYCLES : 0);
  }
}
