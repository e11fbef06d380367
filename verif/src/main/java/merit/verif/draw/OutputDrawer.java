package merit.verif.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import merit.ref.tensor.ElementType;

/** Draws an output and its stores, which by construction never hit an element twice. */
record OutputDrawer(Dice dice, Repertoire repertoire, IndexSpace space) {
  /** One store for each of the given loop depths, with that many taps. */
  DrawnTensor draw(String name, ElementType type, List<Integer> depths, int taps) {
    int rank = DrawnTensor.drawRank(dice, repertoire);
    // Two stores are kept apart along one axis: on even and odd places, or one after the other.
    int apart = dice.between(0, rank - 1);
    boolean interleaved = depths.size() > 1 && dice.percent(50);
    List<List<DrawnSubscript>> stores =
        depths.stream().map(depth -> strides(rank, depth, interleaved ? apart : -1, taps)).toList();
    List<Long> shape = new ArrayList<>();
    for (int axis = 0; axis < rank; axis++) {
      long margin = slack();
      long length = 0;
      for (int store = 0; store < stores.size(); store++) {
        DrawnSubscript subscript = stores.get(store).get(axis);
        subscript.startAt(margin + (axis != apart ? 0 : interleaved ? store : length));
        length = Math.max(length, subscript.end());
      }
      shape.add(length + slack());
    }
    return new DrawnTensor(name, shape, type, "", stores);
  }

  private List<DrawnSubscript> strides(int rank, int depth, int evenAxis, int taps) {
    List<DrawnSubscript> store =
        Stream.generate(() -> new DrawnSubscript(space)).limit(rank).toList();
    spread(store, evenAxis, taps);
    boolean rowMajor = dice.percent(40);
    int visible = space.visible(depth);
    List<Integer> order = dice.permutation(visible);
    boolean[] oddPair = new boolean[rank];
    for (int n = 0; n < visible; n++) {
      int index = rowMajor ? visible - 1 - n : order.get(n);
      if (space.extent(index) == 1 && dice.percent(50)) {
        continue;
      }
      int axis = rowMajor ? Math.max(0, rank - 1 - n) : dice.between(0, rank - 1);
      DrawnSubscript subscript = store.get(axis);
      long stride = subscript.span() + (dice.percent(15) ? dice.scale(8) : 0);
      if (axis == evenAxis) {
        stride += stride % 2;
      } else if (subscript.span() == 1 && space.extent(index) == 2 && dice.percent(50)) {
        stride = dice.oneOf(3, 5);
        oddPair[axis] = true;
      } else if (oddPair[axis] && space.extent(index) > 1) {
        // 3*a + 2*b with a < 2 is one to one, although the two strides are not nested.
        stride = 2;
        oddPair[axis] = false;
      }
      subscript.add(index, dice.percent(15) ? -stride : stride);
    }
    return store;
  }

  /** The taps are mostly neighbours along the last axis, and at times lie in rows along another. */
  private void spread(List<DrawnSubscript> store, int evenAxis, int taps) {
    int along = dice.percent(80) ? store.size() - 1 : dice.between(0, store.size() - 1);
    int across = dice.between(0, store.size() - 1);
    int width = across != along && dice.percent(40) ? dice.between(1, taps) : taps;
    List<Integer> order = dice.permutation(taps);
    for (int axis = 0; axis < store.size(); axis++) {
      int step = axis == evenAxis || dice.percent(10) ? 2 : 1;
      int alongRow = axis == along ? step : 0;
      int alongColumn = axis == across ? step : 0;
      store
          .get(axis)
          .spread(
              order.stream()
                  .map(tap -> tap % width * alongRow + tap / width * alongColumn)
                  .toList());
    }
  }

  private long slack() {
    return dice.percent(75) ? 0 : dice.scale(9);
  }
}
