package merit.verif.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import merit.ref.kernel.Limits;

/** Draws an input and its reads: windows, broadcasts, negative and huge strides, both paddings. */
record InputDrawer(Dice dice, IndexSpace space) {
  /** With at most 12 indices on an axis, this keeps a subscript inside the language's limit. */
  private static final int MAX_REACH = 1 << 26;

  /** One read for each of the given loop depths. */
  DrawnTensor draw(String name, List<Integer> depths) {
    int rank = space.isCube ? Limits.RANK : DrawnTensor.drawRank(dice);
    String padding =
        dice.pick(List.of("", "", "", " pad edge", " pad edge", " pad 0", " pad " + dice.word()));
    List<List<DrawnSubscript>> reads = depths.stream().map(depth -> strides(rank, depth)).toList();
    List<Long> shape = new ArrayList<>();
    for (int axis = 0; axis < rank; axis++) {
      int own = axis;
      List<DrawnSubscript> subscripts = reads.stream().map(read -> read.get(own)).toList();
      boolean leaves = !padding.isEmpty() && dice.percent(widest(subscripts) > 2 ? 80 : 8);
      shape.add(leaves ? placeAcrossTheEdge(subscripts) : placeInside(subscripts));
    }
    return new DrawnTensor(name, shape, padding, reads);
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
        subscript.add(index, dice.percent(18) ? -stride : stride);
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
