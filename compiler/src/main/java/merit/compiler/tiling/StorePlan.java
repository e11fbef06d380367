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
 * @param joined how many of them leave together otherwise, one run after the other
 * @param columnStep the columns from one such group to the next
 * @param groupsPerPoint how many such groups the taps of one point make
 * @param laneStrides the units that each lane bit adds
 * @param runBits how many of the lowest of those bits make one contiguous run
 * @param walk the order in which a batch's units leave, from the fastest
 */
public record StorePlan(
    StoreTaps.Group group,
    int units,
    int joined,
    int columnStep,
    double groupsPerPoint,
    List<Long> laneStrides,
    int runBits,
    List<Leg> walk) {
  /** Steps of one size through the tensor, along an index or from tap to tap. */
  public record Leg(long stride, double count, int index) {
    static final int NO_INDEX = -1;
  }

  /** Units that leave one after another and are neighbours; it ends somewhere along an index. */
  record Span(double units, int index) {}

  static StorePlan of(int number, Batching batching, BuildConfig build) {
    StoreTaps taps = batching.taps();
    StoreTaps.Group group = taps.groups().get(number);
    Tiling tiling = batching.tiling();
    boolean isPacked = batching.isPacked(group);
    int neighbours = group.columns() * (isPacked ? batching.columnPoints() : 1);
    int units = Math.min(StoreFields.MAX_UNITS, neighbours);
    List<Leg> walk = new ArrayList<>(List.of(new Leg(1, group.columns(), Leg.NO_INDEX)));
    if (isPacked) {
      walk(group, tiling, batching.alongColumns(), batching.columnPoints(), walk);
    }

    List<Long> strides = new ArrayList<>();
    List<Leg> runs = new ArrayList<>();
    for (Tiling.LaneBit bit : tiling.laneBits()) {
      long stride = group.stride(bit.index()) << bit.bit();
      boolean inRun = runs.isEmpty() && stride == (long) units << strides.size();
      (inRun ? walk : runs).add(new Leg(stride, 2, bit.index()));
      strides.add(stride);
    }
    if (!isPacked) {
      walk(group, tiling, batching.alongColumns(), batching.columnPoints(), walk);
    }
    walk.addAll(runs);
    walkLines(number, batching, walk);
    int runBits = strides.size() - runs.size();
    // The lanes of the first column stand for all, so no warp may be ragged along them.
    boolean joins =
        taps.pitch() == 1
            && StoreFields.MAX_UNITS << runBits == build.lanes()
            && batching.columnStride(group) == 1 << runBits
            && batching.alongColumns().stream()
                .allMatch(j -> tiling.extent(j) % (1 << tiling.laneBits(j)) == 0);
    int joined =
        joins && units == 1 ? Math.max(1, Math.min(build.joinedRuns(), batching.pitch())) : 1;
    int columnStep =
        isPacked || neighbours > units
            ? Integer.highestOneBit(2 * units - 1)
            : taps.pitch() * joined;
    double reads = Math.ceil((double) neighbours / units) * group.taps() / neighbours / joined;
    return new StorePlan(group, units, joined, columnStep, reads, strides, runBits, walk);
  }

  private static void walkLines(int number, Batching batching, List<Leg> walk) {
    StoreTaps taps = batching.taps();
    StoreTaps.Group group = taps.groups().get(number);
    if (taps.isBatched() && group.lines() > 1) {
      int first = number == 0 ? 0 : taps.taps().size() - group.taps();
      walk.add(
          new Leg(taps.taps().get(first + group.columns()).offset(), group.lines(), Leg.NO_INDEX));
    }
    if (taps.groups().size() > 1) {
      // The other store comes between.
      walk.add(new Leg(0, 1, Leg.NO_INDEX));
    }
    walk(
        group,
        batching.tiling(),
        batching.alongLines(),
        batching.points() / batching.columnPoints(),
        walk);
  }

  /** Adds the legs of that many points along some indices. */
  private static void walk(
      StoreTaps.Group group, Tiling tiling, List<Integer> indices, double points, List<Leg> walk) {
    double left = points;
    for (int index : indices) {
      double count = Math.max(1, Math.min(left, tiling.count(index)));
      walk.add(new Leg(Batching.stride(group, tiling, index), count, index));
      left /= count;
    }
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
    int index = Leg.NO_INDEX;
    for (Leg leg : walk) {
      if (leg.count == 1 && leg.stride != 0) {
        continue;
      } else if ((double) leg.stride != units) {
        break;
      }
      index = leg.index;
      units *= leg.count;
      if (index != Leg.NO_INDEX) {
        // The lanes past the extent send nothing, so the next row can follow at once.
        units = Math.min(units, (double) group.stride(index) * tiling.extent(index));
      }
    }
    return new Span(units, index);
  }
}
