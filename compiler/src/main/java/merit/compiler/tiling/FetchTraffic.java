package merit.compiler.tiling;

import java.util.Arrays;
import java.util.List;
import merit.ref.contract.BuildConfig;

/** What one tile costs to fetch: burst waste, DRAM rows and short runs. */
final class FetchTraffic {
  /** The locator's time for a tile. */
  private static final int LOCATE_CYCLES = 28;

  private static final int BURST_LINES = 16;

  /** Bus lines and cycles of one fetch; the cycles are the DRAM's and the whole path's. */
  record Fetch(double lines, double dramCycles, double cycles) {}

  private final BuildConfig build;
  private final DramModel memory;

  FetchTraffic(BuildConfig build, MemoryTraits memory) {
    this.build = build;
    this.memory = new DramModel(memory);
  }

  /** The tensor starts {@code skew} bytes into a bus line. */
  Fetch fetch(ReadPlan read, int skew) {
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
      if (rows == 1 && stride * element < memory.rowBytes()) {
        reach += (count - 1) * stride;
      } else if (count > 1) {
        rowStride = rows == 1 ? dim.stride() : rowStride;
        rows *= count;
      }
    }
    boolean startsAtEdge = dims.get(0).length() > dims.get(0).max();
    long start = skew / element + read.box().offset() + (startsAtEdge ? 0 : dims.get(0).origin());
    double lines = spans * DramModel.units(span, start, Long.lowestOneBit(alignment), line);
    double dram =
        memory.cycles(
            lines * build.lineBytes(),
            rows,
            reach * element,
            rowStride * element,
            DramModel.SAME_BANK_CYCLES);

    double length = (double) (dims.get(0).length() - 1) * element;
    double pieces = runs * (length / build.pieceBytes() + 1 + (dims.get(0).padded() ? 1 : 0));
    double bursts = memory.cyclesOfBursts(spans + (lines - spans) / BURST_LINES, lines);
    return new Fetch(
        lines,
        dram,
        Math.max(Math.max(Math.max(dram, bursts), Math.max(lines, pieces)), LOCATE_CYCLES + runs));
  }
}
