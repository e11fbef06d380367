package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.StoreFields;

/**
 * Which points of a step the write pipeline collects before it sends any. An inner count goes
 * through some slots whole, and an outer count through the next until the batch is full. One of the
 * two may step along the columns of the batch's table; the other steps along its lines.
 *
 * @param inner the indices of the inner count, from the fastest
 * @param outerPoints the values of the outer count in a full batch
 * @param alongColumns the indices of one of the counts, or none
 */
public record Batching(
    StoreTaps taps,
    Tiling tiling,
    List<Integer> inner,
    List<Integer> outer,
    int outerPoints,
    List<Integer> alongColumns) {
  /** The ways that fit a batch of the tiling's size. */
  static List<Batching> choices(StoreTaps taps, Tiling tiling) {
    if (!taps.isBatched()) {
      return List.of(new Batching(taps, tiling, List.of(), List.of(), 1, List.of()));
    }
    List<Integer> moving = new ArrayList<>();
    for (int n = 0; n < tiling.indices(); n++) {
      int index = tiling.fromFastest(n);
      if (index < taps.indices() && tiling.count(index) > 1) {
        moving.add(index);
      }
    }
    int room = Math.max(1, (1 << tiling.batchBits) / (taps.lines() * taps.pitch()));
    List<Batching> choices = new ArrayList<>();
    choices.add(new Batching(taps, tiling, List.of(), moving, room, List.of()));
    for (int place = 0; place < moving.size() && room > 1; place++) {
      int end = place + 1;
      int points = tiling.count(moving.get(place));
      while (points < room
          && end < moving.size()
          && follows(taps.groups().get(0), tiling, moving.get(end - 1), moving.get(end))) {
        points *= tiling.count(moving.get(end++));
      }
      List<Integer> own = moving.subList(place, end);
      int columns = Integer.highestOneBit(2 * points - 1);
      Batching choice =
          place == 0 && columns <= room
              ? new Batching(
                  taps, tiling, own, moving.subList(end, moving.size()), room / columns, own)
              : new Batching(
                  taps,
                  tiling,
                  moving.subList(0, place),
                  own,
                  Math.min(points, Integer.highestOneBit(room)),
                  own);
      if (taps.columns() <= StoreFields.MAX_UNITS || choice.isPacked(taps.groups().get(0))) {
        choices.add(choice);
      }
      room /= tiling.count(moving.get(place));
    }
    return choices;
  }

  /** The units of a store from one point of the columns to the next; 0 if that varies. */
  long columnStride(StoreTaps.Group group) {
    for (int n = 1; n < alongColumns.size(); n++) {
      if (!follows(group, tiling, alongColumns.get(n - 1), alongColumns.get(n))) {
        return 0;
      }
    }
    return alongColumns.isEmpty() ? 0 : stride(group, tiling, alongColumns.get(0));
  }

  /** Whether all columns of a line are neighbours in memory, those of different points too. */
  boolean isPacked(StoreTaps.Group group) {
    return (taps.groups().size() == 1 || taps.columns() == 1)
        && columnStride(group) == taps.columns();
  }

  /** The points that lie side by side along the columns. */
  int columnPoints() {
    if (!columnsAreInner()) {
      return alongColumns.isEmpty() ? 1 : outerPoints;
    }
    int points = 1;
    for (int index : inner) {
      points *= tiling.count(index);
    }
    return points;
  }

  /** The rows of the buffer from one line of the table to the next. */
  public int pitch() {
    return Integer.highestOneBit(2 * columnPoints() * pointColumns() - 1);
  }

  public int innerStep() {
    return columnsAreInner() ? pointColumns() : taps.lines() * pitch();
  }

  public int outerStep() {
    return alongColumns.isEmpty() || columnsAreInner() ? taps.lines() * pitch() : pointColumns();
  }

  /** The points of the usual batch. */
  public double points() {
    double all = points(outer);
    return points(inner) * all / Math.ceil(all / outerPoints);
  }

  /** The points of all of a step's batches. */
  double stepPoints() {
    return points(inner) * points(outer);
  }

  double fullPoints() {
    return points(inner) * outerPoints;
  }

  /** The indices that step along the lines, from the fastest. */
  List<Integer> alongLines() {
    return alongColumns.isEmpty() || columnsAreInner() ? outer : inner;
  }

  /** The units from one warp or point along an index to the next. */
  static long stride(StoreTaps.Group group, Tiling tiling, int index) {
    return group.stride(index) << tiling.laneBits(index);
  }

  /** Whether the slower index goes on just where the faster one ends, in every tile. */
  private static boolean follows(StoreTaps.Group group, Tiling tiling, int faster, int slower) {
    return tiling.tile(faster) == tiling.extent(faster)
        && stride(group, tiling, slower) == group.stride(faster) * tiling.extent(faster);
  }

  private int pointColumns() {
    return isPacked(taps.groups().get(0)) ? taps.columns() : taps.pitch();
  }

  private boolean columnsAreInner() {
    return !inner.isEmpty() && inner.equals(alongColumns);
  }

  private double points(List<Integer> indices) {
    double points = 1;
    for (int index : indices) {
      points *= (double) tiling.warps(index) / tiling.tiles(index);
    }
    return points;
  }
}
