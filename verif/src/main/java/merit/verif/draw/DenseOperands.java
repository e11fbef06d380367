package merit.verif.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.tensor.ElementType;

/**
 * An index space, and two 8-bit inputs whose reads are contiguous along its innermost index.
 *
 * @param pools how many of the outer loops walk over separate sums, as in pooling
 */
record DenseOperands(IndexSpace space, int pools, DrawnTensor data, DrawnTensor weights) {
  private static final int LONGEST = 70;
  private static final int USUAL_POINTS = 20_000;

  static DenseOperands draw(Dice dice, Repertoire repertoire) {
    int length = dice.percent(40) ? dice.oneOf(1, 3, 4, 8, 16, 32, 64) : dice.between(1, LONGEST);
    return dice.percent(30) ? free(dice, repertoire, length) : layer(dice, repertoire, length);
  }

  private static DenseOperands free(Dice dice, Repertoire repertoire, int length) {
    IndexSpace space = IndexSpace.endingIn(dice, repertoire, length);
    InputDrawer drawer = new InputDrawer(dice, repertoire, space, Optional.empty());
    return new DenseOperands(
        space,
        dice.percent(30) ? dice.between(0, space.loops - 1) : 0,
        DrawnTensor.affordable(space, () -> drawer.drawContiguous("I0", byteType(dice))),
        DrawnTensor.affordable(space, () -> drawer.drawContiguous("I1", byteType(dice))));
  }

  /**
   * A channels-last convolution. The indices are the pixel's, a group, the filter; then the pool's,
   * the window's and the channel. With no window it is a product with a transposed matrix.
   */
  private static DenseOperands layer(Dice dice, Repertoire repertoire, int channels) {
    int pixels =
        Math.min(
            dice.oneOf(0, 1, 1, 1, 2, 2, 2, 2),
            Math.min(repertoire.parallelIndices(), repertoire.rank()) - 1);
    int groups = pixels + 2 <= repertoire.parallelIndices() && dice.percent(20) ? 1 : 0;
    int windows =
        dice.percent(pixels == 1 ? 30 : 85) ? Math.min(pixels, repertoire.forIndices() - 1) : 0;
    int pools = dice.percent(25) ? Math.min(pixels, repertoire.forIndices() - 1 - windows) : 0;
    int parallel = pixels + groups + 1;

    List<Integer> extents = new ArrayList<>();
    repeat(pixels, () -> extents.add(dice.between(1, pixels == 1 ? 40 : 12)));
    repeat(groups, () -> extents.add(dice.between(2, 4)));
    extents.add(dice.percent(40) ? dice.oneOf(4, 8, 16, 32) : dice.between(1, 40));
    repeat(pools, () -> extents.add(dice.oneOf(2, 2, 3)));
    repeat(windows, () -> extents.add(dice.oneOf(1, 2, 3, 3, 3, 5)));
    extents.add(channels);
    IndexSpace space = shrunk(dice, parallel, extents.stream().mapToInt(n -> n).toArray());
    int channel = extents.size() - 1;

    ElementType type = byteType(dice);
    String padding = DrawnTensor.drawPadding(dice, type);
    List<DrawnSubscript> read =
        Stream.generate(() -> new DrawnSubscript(space)).limit(pixels + 1L).toList();
    List<Long> shape = new ArrayList<>();
    for (int axis = 0; axis < pixels; axis++) {
      DrawnSubscript subscript = read.get(axis);
      if (axis < windows) {
        subscript.add(parallel + pools + axis, dice.oneOf(1, 1, 1, 1, 2));
      }
      long border = padding.isEmpty() ? 0 : subscript.span() / 2;
      long stride = dice.oneOf(1, 1, 1, 2, 2, 3);
      if (axis < pools) {
        subscript.add(parallel + axis, stride);
        stride *= 2;
      }
      subscript.add(axis, stride);
      subscript.startAt(-border);
      shape.add(Math.max(1, subscript.end() - border));
    }
    DrawnSubscript last = read.get(pixels);
    last.add(channel, 1);
    repeat(groups, () -> last.add(pixels, channels));
    // The channels may be a slice of a wider tensor.
    last.startAt(dice.percent(85) ? 0 : dice.scale(9));
    shape.add(last.end() + (dice.percent(85) ? 0 : dice.scale(9)));

    int[] ofWeights =
        IntStream.concat(
                IntStream.range(pixels, parallel), IntStream.rangeClosed(parallel + pools, channel))
            .toArray();
    return new DenseOperands(
        space,
        pools,
        new DrawnTensor("I0", shape, type, padding, List.of(read)),
        DrawnTensor.rowMajor("I1", byteType(dice), space, ofWeights, repertoire.rank()));
  }

  /** Halves parallel extents until the space is quick to simulate. */
  private static IndexSpace shrunk(Dice dice, int parallel, int[] extents) {
    while (new IndexSpace(parallel, extents).points() > USUAL_POINTS
        && IntStream.of(extents).limit(parallel).anyMatch(extent -> extent > 2)) {
      int index = dice.between(0, parallel - 1);
      extents[index] = extents[index] > 2 ? (extents[index] + 1) / 2 : extents[index];
    }
    return new IndexSpace(parallel, extents);
  }

  private static ElementType byteType(Dice dice) {
    return dice.percent(60) ? ElementType.INT8 : ElementType.UINT8;
  }

  private static void repeat(int times, Runnable action) {
    IntStream.range(0, times).forEach(n -> action.run());
  }
}
