package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.StoreFields;
import merit.ref.kernel.Kernel;

/**
 * Which points of a step the write pipeline collects before it sends any. An inner count goes
 * through some slots whole, and an outer count through the next until the batch is full. One of the
 * two may step along the columns of the batch's table; the other steps along its lines.
 *
 * @param inner the indices of the inner count, from the fastest
 * @param outerPoints the values of the outer count in a full batch
 * @param columnIndex the one index that steps along the columns, or {@link #NONE}
 */
public record Batching(
    StoreTaps taps,
    Tiling tiling,
    List<Integer> inner,
    List<Integer> outer,
    int outerPoints,
    int columnIndex) {
  public static final int NONE = -1;

  /** The ways that fit a batch of the tiling's size. */
  static List<Batching> choices(Kernel kernel, StoreTaps taps, Tiling tiling) {
    if (!taps.isBatched()) {
      return List.of(new Batching(taps, tiling, List.of(), List.of(), 1, NONE));
    }
    int enclosing = kernel.parallelCount() + kernel.product().depthOfStore(0);
    List<Integer> moving = new ArrayList<>();
    for (int n = 0; n < tiling.indices(); n++) {
      int index = tiling.fromFastest(n);
      if (index < enclosing && tiling.count(index) > 1) {
        moving.add(index);
      }
    }
    int room = Math.max(1, (1 << tiling.batchBits) / (taps.lines() * taps.pitch()));
    List<Batching> choices = new ArrayList<>();
    choices.add(new Batching(taps, tiling, List.of(), moving, room, NONE));
    for (int place = 0; place < moving.size() && taps.columns() <= StoreFields.MAX_UNITS; place++) {
      int index = moving.get(place);
      int columns = Integer.highestOneBit(2 * tiling.count(index) - 1);
      List<Integer> own = moving.subList(place, place + 1);
      if (room < 2) {
        break;
      } else if (place == 0 && columns <= room) {
        choices.add(
            new Batching(
                taps, tiling, own, moving.subList(1, moving.size()), room / columns, index));
      } else {
        int points = Math.min(tiling.count(index), Integer.highestOneBit(room));
        choices.add(new Batching(taps, tiling, moving.subList(0, place), own, points, index));
      }
      room /= tiling.count(index);
    }
    return choices;
  }

  /** The points that lie side by side along the columns. */
  int columnPoints() {
    return columnIndex == NONE ? 1 : columnsAreInner() ? tiling.count(columnIndex) : outerPoints;
  }

  /** The rows of the buffer from one line of the table to the next. */
  public int pitch() {
    return Integer.highestOneBit(2 * columnPoints() - 1) * taps.pitch();
  }

  public int innerStep() {
    return columnsAreInner() ? taps.pitch() : taps.lines() * pitch();
  }

  public int outerStep() {
    return columnIndex == NONE || columnsAreInner() ? taps.lines() * pitch() : taps.pitch();
  }

  /** The indices that step along the lines, from the fastest. */
  List<Integer> lineIndices() {
    return columnIndex == NONE || columnsAreInner() ? outer : inner;
  }

  /** The points of the usual batch. */
  public double points() {
    double all = points(outer);
    return points(inner) * all / Math.ceil(all / outerPoints);
  }

  private boolean columnsAreInner() {
    return inner.contains(columnIndex);
  }

  private double points(List<Integer> indices) {
    double points = 1;
    for (int index : indices) {
      points *= (double) tiling.warps(index) / tiling.tiles(index);
    }
    return points;
  }
}
