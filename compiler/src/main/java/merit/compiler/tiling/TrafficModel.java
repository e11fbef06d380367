package merit.compiler.tiling;

import java.util.Arrays;
import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.TensorDecl;

/** What one tile costs to fetch and one warp to store: burst waste, DRAM rows and short runs. */
final class TrafficModel {
  /** The locator's time for a tile. */
  private static final int LOCATE_CYCLES = 28;

  /** Opening rows in different banks, and in one bank. */
  private static final double ROW_CYCLES = 3.2;

  private static final double SAME_BANK_CYCLES = 20;
  private static final double SAME_BANK_WRITE_CYCLES = 24;
  private static final int DRAM_BANKS = 8;

  /** Between so few banks, the controller closes rows that still have requests waiting. */
  private static final int FEW_BANKS = 2;

  private static final double CLOSED_EARLY_CYCLES = 7;

  /** Reads and writes lose this much to each other at every turn of the DRAM's bus. */
  private static final double TURNAROUND = 1.1;

  /** Bus lines and cycles of one fetch; the cycles are the DRAM's and the whole path's. */
  record Fetch(double lines, double dramCycles, double cycles) {}

  /** Cycles of one warp's store in its own write pipeline, and on the shared way to DRAM. */
  record Store(double pipelineCycles, double busCycles, double dramCycles) {}

  private final BuildConfig build;
  private final MemoryTraits memory;

  TrafficModel(BuildConfig build, MemoryTraits memory) {
    this.build = build;
    this.memory = memory;
  }

  /** The model of the memory that holds a tensor. */
  TrafficModel of(TensorDecl tensor) {
    return memory.onChip().isEmpty() ? this : new TrafficModel(build, memory.of(tensor));
  }

  Fetch fetch(ReadPlan read) {
    Tiling tiling = read.fetched();
    List<Box.Dim> dims = read.box().dims();
    int element = read.elementBytes();
    int line = build.lineBytes() / element;
    double[] inside = new double[dims.size()];
    long alignment = line;
    double[] tiles = new double[dims.size()];
    double[] highest = new double[dims.size()];
    // The taps add the same to every tile.
    Arrays.setAll(inside, d -> (double) dims.get(d).length());
    Arrays.fill(tiles, 1);
    for (int index = 0; index < tiling.indices(); index++) {
      int dim = read.box().dimOf(index);
      long step = Math.abs(read.box().step(index));
      if (dim >= 0) {
        inside[dim] -=
            (tiling.tile(index) - (double) tiling.extent(index) / tiling.tiles(index))
                * (double) step;
        tiles[dim] *= tiling.tiles(index);
        highest[dim] +=
            read.box().step(index) > 0
                ? (tiling.extent(index) - 1.0) * (double) step
                : (tiling.tile(index) - 1.0) * (double) step;
      }
      if (tiling.tiles(index) > 1) {
        alignment |= step * tiling.tile(index) * (dim < 0 ? 1 : dims.get(dim).stride());
      }
    }

    for (int d = 0; d < inside.length; d++) {
      // The tiles at both edges fetch less, by what is padding.
      Box.Dim dim = dims.get(d);
      double overhang =
          (double) Math.max(0, -dim.origin())
              + Math.max(0, highest[d] + (double) (dim.origin() - dim.max()));
      inside[d] = dim.padded() ? Math.max(1, inside[d] - overhang / tiles[d]) : inside[d];
    }

    // Dimensions that follow one another in DRAM make one span, in which no line is read twice.
    double span = Math.min(inside[0], (double) dims.get(0).max() + 1);
    double spans = 1;
    double runs = 1;
    double reach = span;
    double rows = 1;
    long rowStride = 0;
    for (int d = 1; d < dims.size(); d++) {
      Box.Dim dim = dims.get(d);
      double count = Math.min(inside[d], (double) dim.max() + 1);
      double stride = (double) dim.stride();
      runs *= (double) dim.length();
      if (spans == 1 && stride >= span && stride < span + line / 2.0) {
        span += (count - 1) * stride;
      } else if (count > 1) {
        spans *= count;
        alignment |= dim.stride();
      }
      if (rows == 1 && stride * element < rowBytes()) {
        reach += (count - 1) * stride;
      } else if (count > 1) {
        rowStride = rows == 1 ? dim.stride() : rowStride;
        rows *= count;
      }
    }
    boolean startsAtEdge = dims.get(0).length() > dims.get(0).max();
    long start = read.box().offset() + (startsAtEdge ? 0 : dims.get(0).origin());
    double lines = spans * units(span, start, Long.lowestOneBit(alignment), line);
    double dram =
        dramCycles(
            lines * build.lineBytes(),
            rows,
            reach * element,
            rowStride * element,
            SAME_BANK_CYCLES);

    double length = (double) (dims.get(0).length() - 1) * element;
    double pieces =
        runs
            * (length / build.pieceBytes()
                + 1
                + length / (Short.BYTES * build.lanes())
                + (dims.get(0).padded() ? 1 : 0));
    return new Fetch(
        lines, dram, Math.max(Math.max(dram, Math.max(lines, pieces)), LOCATE_CYCLES + runs));
  }

  Store store(StorePlan store, Tiling tiling) {
    int unit = store.unitBytes();
    long alignment = build.lineBytes() / unit;
    for (int index = 0; index < tiling.indices(); index++) {
      alignment |= tiling.warps(index) > 1 ? store.stride(index) << tiling.laneBits(index) : 0;
    }
    double reach = store.runUnits();
    double rows = 1;
    long rowStride = 0;
    for (long stride : store.laneStrides().subList(store.runBits(), store.laneStrides().size())) {
      alignment |= stride;
      if (Math.abs(stride) * unit < rowBytes()) {
        reach += (double) Math.abs(stride);
      } else {
        rowStride = rows == 1 ? Math.abs(stride) : rowStride;
        rows *= 2;
      }
    }
    alignment = Long.lowestOneBit(alignment);
    long start = store.offset();
    double lines =
        store.runs()
            * units(
                store.runUnits(), start, Math.min(alignment, build.lineWords()), build.lineWords());
    int burst = memory.burstWords() * Short.BYTES / unit;
    double bytes =
        unit
            * store.runs()
            * burst
            * units(store.runUnits(), start, Math.min(alignment, burst), burst);
    // Bursts that all fall on one channel leave the others idle.
    double imbalance = store.runUnits() <= burst && alignment > burst && store.runs() > 1 ? 2 : 1;
    double dram =
        TURNAROUND
            * dramCycles(
                bytes * imbalance, rows, reach * unit, rowStride * unit, SAME_BANK_WRITE_CYCLES);
    return new Store(lines + 1, lines, dram);
  }

  /**
   * The aligned units that a span covers on average, if it starts every {@code alignment} words.
   */
  private static double units(double words, long start, long alignment, int unit) {
    double covered = (double) Math.floorMod(start, alignment) + words;
    double whole =
        words == Math.rint(words)
            ? Math.ceil(covered / (double) alignment) * (double) alignment
            : covered + (double) (alignment - 1) / 2;
    return (whole + unit - (double) alignment) / unit;
  }

  /** {@code groups} stretches of {@code reach} bytes, {@code stride} apart, open DRAM rows. */
  private double dramCycles(
      double bytes, double groups, double reach, long stride, double sameBank) {
    double data = bytes / Short.BYTES / memory.wordsPerCycle();
    if (memory.rowWords() == 0) {
      return data;
    }
    double rows = groups * (1 + reach / rowBytes());
    data += banks(stride) <= FEW_BANKS ? groups * CLOSED_EARLY_CYCLES : 0;
    return CostModel.overlap(data, rows * Math.max(ROW_CYCLES, sameBank / banks(stride)));
  }

  /** The DRAM banks that accesses this many bytes apart go round. */
  private double banks(long stride) {
    if (stride == 0 || memory.rowWords() == 0 || stride % rowBytes() != 0) {
      return DRAM_BANKS;
    }
    return (double) DRAM_BANKS / (double) Long.lowestOneBit(stride / rowBytes() | DRAM_BANKS);
  }

  private int rowBytes() {
    return Short.BYTES * memory.rowWords();
  }
}
