package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.StoreFields;
import merit.ref.kernel.Access;

/**
 * How the results of one store, with all its taps, leave a batch.
 *
 * @param units how many neighbouring columns interleave, to give each lane as many units in a row
 * @param columnStep the columns from one such group to the next
 * @param laneStrides the units that each lane bit adds
 * @param runBits how many of the lowest of those bits make one contiguous run
 * @param walk the order in which a batch's units leave, from the fastest
 */
public record StorePlan(
    StoreTaps.Group group,
    int units,
    int columnStep,
    List<Long> laneStrides,
    int runBits,
    List<Leg> walk) {
  /** Steps of one size through the tensor, along an index or along {@link Batching#NONE}. */
  public record Leg(long stride, double count, int index) {}

  /** Units that leave one after another and are neighbours; it ends somewhere along an index. */
  record Span(double units, int index) {}

  static StorePlan of(int number, Batching batching) {
    StoreTaps taps = batching.taps();
    StoreTaps.Group group = taps.groups().get(number);
    Tiling tiling = batching.tiling();
    int column = batching.columnIndex();
    boolean pointsInterleave =
        taps.pitch() == 1 && column != Batching.NONE && stride(group, tiling, column) == 1;
    int neighbours = pointsInterleave ? batching.columnPoints() : group.columns();
    int units = Math.min(StoreFields.MAX_UNITS, neighbours);
    List<Leg> walk = new ArrayList<>();
    walk.add(new Leg(1, neighbours, pointsInterleave ? column : Batching.NONE));

    List<Long> strides = new ArrayList<>();
    List<Leg> runs = new ArrayList<>();
    for (Tiling.LaneBit bit : tiling.laneBits()) {
      long stride = group.stride(bit.index()) << bit.bit();
      boolean inRun = runs.isEmpty() && stride == (long) units << strides.size();
      (inRun ? walk : runs).add(new Leg(stride, 2, bit.index()));
      strides.add(stride);
    }
    if (column != Batching.NONE && !pointsInterleave) {
      walk.add(new Leg(stride(group, tiling, column), batching.columnPoints(), column));
    }
    walk.addAll(runs);
    walkLines(number, batching, walk);
    int columnStep =
        pointsInterleave || neighbours > units
            ? Integer.highestOneBit(2 * units - 1)
            : taps.pitch();
    return new StorePlan(group, units, columnStep, strides, strides.size() - runs.size(), walk);
  }

  private static void walkLines(int number, Batching batching, List<Leg> walk) {
    StoreTaps taps = batching.taps();
    StoreTaps.Group group = taps.groups().get(number);
    if (taps.isBatched() && group.lines() > 1) {
      int first = number == 0 ? 0 : taps.taps().size() - group.taps();
      walk.add(
          new Leg(taps.taps().get(first + group.columns()).offset(), group.lines(), Batching.NONE));
    }
    if (taps.groups().size() > 1) {
      // The other store comes between.
      walk.add(new Leg(0, 1, Batching.NONE));
    }
    double left = batching.points() / batching.columnPoints();
    for (int index : batching.lineIndices()) {
      double count = Math.max(1, Math.min(left, batching.tiling().count(index)));
      walk.add(new Leg(stride(group, batching.tiling(), index), count, index));
      left /= count;
    }
  }

  /** The units from one warp or point along an index to the next. */
  private static long stride(StoreTaps.Group group, Tiling tiling, int index) {
    return group.stride(index) << tiling.laneBits(index);
  }

  public Access access() {
    return group.access();
  }

  public int runLanes() {
    return 1 << runBits;
  }

  public int runs() {
    return 1 << (laneStrides.size() - runBits);
  }

  /** The lanes that leave in one cycle. */
  public int chunkLanes(BuildConfig build) {
    return Math.min(runLanes(), build.chunkLanes(units));
  }

  /** The bytes that leave in one contiguous stretch. */
  public long spanBytes(Tiling tiling) {
    return Math.round(span(tiling).units * group.unitBytes());
  }

  Span span(Tiling tiling) {
    double units = 1;
    int index = Batching.NONE;
    for (Leg leg : walk) {
      if (leg.count == 1 && leg.stride != 0) {
        continue;
      } else if ((double) leg.stride != units) {
        break;
      }
      index = leg.index;
      units *= leg.count;
      if (index != Batching.NONE) {
        // The lanes past the extent send nothing, so the next row can follow at once.
        units = Math.min(units, (double) group.stride(index) * tiling.extent(index));
      }
    }
    return new Span(units, index);
  }
}
