package merit.verif.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.tensor.ElementType;

/** Draws an input and its reads: windows, broadcasts, negative and huge strides, taps, paddings. */
record InputDrawer(
    Dice dice, Repertoire repertoire, IndexSpace space, Optional<IndexSpace.Divided> divided) {
  /** With at most 12 indices on an axis, this keeps a subscript inside the language's limit. */
  private static final int MAX_REACH = 1 << 26;

  /** A read inside that many loops, with at most that many taps. */
  record Wanted(int depth, int taps) {}

  DrawnTensor draw(String name, ElementType type, List<Wanted> wanted) {
    int rank = space.isCube ? repertoire.rank() : DrawnTensor.drawRank(dice, repertoire);
    String padding = DrawnTensor.drawPadding(dice, type);
    List<List<DrawnSubscript>> reads = new ArrayList<>();
    for (Wanted one : wanted) {
      List<DrawnSubscript> read = strides(rank, one.depth);
      if (one.taps > 1) {
        spread(read, one.taps);
      }
      reads.add(read);
    }
    return place(name, type, padding, reads);
  }

  /** One read that walks along the last axis with the innermost index, and is otherwise free. */
  DrawnTensor drawContiguous(String name, ElementType type) {
    List<DrawnSubscript> read = strides(DrawnTensor.drawRank(dice, repertoire), space.loops - 1);
    read.get(read.size() - 1).add(space.visible(space.loops) - 1, 1);
    return place(name, type, DrawnTensor.drawPadding(dice, type), List.of(read));
  }

  /** Puts the taps on a grid over one or two axes. Its points are neighbours, or far apart. */
  private void spread(List<DrawnSubscript> read, int taps) {
    List<Integer> axes = dice.permutation(read.size());
    boolean square = read.size() > 1 && dice.percent(70);
    int width = square ? (int) StrictMath.ceil(StrictMath.sqrt(taps)) : taps;
    List<Integer> order =
        dice.percent(50) ? dice.permutation(taps) : IntStream.range(0, taps).boxed().toList();
    for (int n = 0; n < read.size(); n++) {
      int step =
          dice.percent(20) ? dice.scale(dice.oneOf(40, 300, 20_000)) : dice.oneOf(1, 1, 1, 2, 3);
      int alongRow = n == 0 ? step : 0;
      int alongColumn = n == 1 ? step : 0;
      boolean stray = dice.percent(10);
      read.get(axes.get(n))
          .spread(
              order.stream()
                  .map(
                      tap ->
                          tap % width * alongRow
                              + tap / width * alongColumn
                              + (stray ? dice.between(0, 2) : 0))
                  .toList());
    }
  }

  private DrawnTensor place(
      String name, ElementType type, String padding, List<List<DrawnSubscript>> reads) {
    int rank = reads.get(0).size();
    List<Long> shape = new ArrayList<>();
    for (int axis = 0; axis < rank; axis++) {
      int own = axis;
      List<DrawnSubscript> subscripts = reads.stream().map(read -> read.get(own)).toList();
      boolean leaves = !padding.isEmpty() && dice.percent(widest(subscripts) > 2 ? 80 : 8);
      shape.add(leaves ? placeAcrossTheEdge(subscripts) : placeInside(subscripts));
    }
    return new DrawnTensor(name, shape, type, padding, reads);
  }

  private List<DrawnSubscript> strides(int rank, int depth) {
    List<DrawnSubscript> read =
        Stream.generate(() -> new DrawnSubscript(space)).limit(rank).toList();
    int chanceOfUse = space.isCube ? 100 : dice.oneOf(40, 70, 70, 100);
    int placed = 0;
    for (int index : dice.permutation(space.visible(depth))) {
      if (dice.percent(chanceOfUse)) {
        DrawnSubscript subscript = space.isCube ? read.get(placed++ % rank) : dice.pick(read);
        long stride = Math.min(magnitude(subscript), MAX_REACH / space.extent(index));
        long signed = dice.percent(18) ? -stride : stride;
        divided
            .filter(whole -> whole.index() == index && dice.percent(80))
            .ifPresentOrElse(
                whole -> subscript.addDigit(whole, dice.percent(40), signed),
                () -> subscript.add(index, signed));
      }
    }
    return read;
  }

  private long magnitude(DrawnSubscript subscript) {
    if (space.isCube && dice.percent(85)) {
      return 1;
    } else if (dice.percent(12)) {
      return subscript.span();
    } else if (dice.percent(4)) {
      return dice.scale(dice.oneOf(300, 5000, MAX_REACH));
    }
    return dice.percent(65) ? 1 : dice.oneOf(2, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 12, 16, 32, 33, 64);
  }

  private long placeInside(List<DrawnSubscript> subscripts) {
    long length = widest(subscripts) + (dice.percent(50) ? 0 : dice.scale(dice.oneOf(4, 4, 70)));
    for (DrawnSubscript subscript : subscripts) {
      subscript.startAt(dice.between(0, (int) (length - subscript.span())));
    }
    return length;
  }

  private long placeAcrossTheEdge(List<DrawnSubscript> subscripts) {
    int widest = (int) Math.min(widest(subscripts), 100_000);
    int length =
        dice.percent(70) ? Math.max(1, widest - dice.between(0, 3)) : dice.scale(widest + 2);
    for (DrawnSubscript subscript : subscripts) {
      int span = (int) subscript.span();
      if (dice.percent(3)) {
        subscript.startAt((long) dice.oneOf(-1, 1) * dice.scale(MAX_REACH));
      } else if (dice.percent(25)) {
        subscript.startAt(dice.between(1 - span, length - 1));
      } else {
        subscript.startAt((length - span) / 2 + dice.between(-1, 1));
      }
    }
    return length;
  }

  private static long widest(List<DrawnSubscript> subscripts) {
    return subscripts.stream().mapToLong(DrawnSubscript::span).max().orElseThrow();
  }
}
