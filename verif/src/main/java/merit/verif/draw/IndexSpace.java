package merit.verif.draw;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import merit.ref.kernel.Limits;

/** The random indices of a kernel: the parallel ones, then one for each loop. */
final class IndexSpace {
  private static final int USUAL_POINTS = 20_000;
  private static final int LONG_EXTENT = 70_000;

  final int parallel;
  final int loops;

  /** Many short indices, which lets a tile have as many dimensions as a tensor can. */
  final boolean isCube;

  private final int[] extents;

  IndexSpace(int parallel, int[] extents) {
    this.parallel = parallel;
    this.extents = extents.clone();
    loops = extents.length - parallel;
    isCube = false;
  }

  IndexSpace(Dice dice, Repertoire repertoire) {
    isCube = dice.percent(8);
    int wantedParallel =
        isCube
            ? dice.between(2, Limits.PARALLEL_INDICES)
            : dice.oneOf(1, 1, 2, 2, 2, 3, 3, 3, 4, 5, Limits.PARALLEL_INDICES);
    parallel = Math.min(wantedParallel, repertoire.parallelIndices());
    int wantedLoops =
        isCube
            ? Limits.RANK - parallel + dice.between(0, 2)
            : dice.oneOf(0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, Limits.FOR_INDICES);
    loops = Math.min(wantedLoops, repertoire.forIndices());
    extents = new int[parallel + loops];
    Arrays.fill(extents, 1);
    if (isCube) {
      Arrays.setAll(extents, index -> dice.oneOf(2, 2, 2, 3, 3, 4));
    } else if (dice.percent(3)) {
      drawOneLongExtent(dice);
    } else if (!dice.percent(1)) {
      drawExtents(dice, dice.percent(25) ? dice.scale(1000) : dice.between(1000, USUAL_POINTS));
    }
  }

  /** Some indices of any extents, and inside them a loop of the given length. */
  static IndexSpace endingIn(Dice dice, Repertoire repertoire, int length) {
    int parallel = Math.min(dice.oneOf(1, 2, 2, 3, 4), repertoire.parallelIndices());
    int outerLoops = Math.min(dice.oneOf(0, 0, 1, 1, 2, 3), repertoire.forIndices() - 1);
    IndexSpace outer = new IndexSpace(parallel, new int[parallel + outerLoops]);
    outer.drawExtents(dice, dice.between(length, USUAL_POINTS / 2) / length);
    int[] extents = Arrays.copyOf(outer.extents, parallel + outerLoops + 1);
    extents[parallel + outerLoops] = length;
    return new IndexSpace(parallel, extents);
  }

  /** An index that subscripts may divide, and by what. Its digits take a slot more. */
  record Divided(int index, int divisor) {}

  Optional<Divided> drawDivided(Dice dice, Repertoire repertoire) {
    int index = dice.between(0, extents.length - 1);
    boolean hasSlot =
        index < parallel
            ? parallel < repertoire.parallelIndices()
            : loops < repertoire.forIndices();
    List<Integer> divisors =
        IntStream.range(2, Math.min(64, extents[index]))
            .filter(k -> extents[index] % k == 0)
            .boxed()
            .toList();
    return repertoire.has(Repertoire.Feature.DIVISION)
            && hasSlot
            && !divisors.isEmpty()
            && dice.percent(40)
        ? Optional.of(new Divided(index, dice.pick(divisors)))
        : Optional.empty();
  }

  /** How many indices are in scope inside that many loops. */
  int visible(int depth) {
    return parallel + depth;
  }

  int extent(int index) {
    return extents[index];
  }

  long points() {
    return Arrays.stream(extents).asLongStream().reduce(1, Math::multiplyExact);
  }

  String name(int index) {
    return index < parallel ? "p" + index : "a" + (index - parallel);
  }

  /** As in {@code p0 < 3, p1 < 8}. */
  String declare(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> name(i) + " < " + extent(i))
        .collect(joining(", "));
  }

  /** An index that passes 15 and 16 bits, and now and then reaches the limit. */
  private void drawOneLongExtent(Dice dice) {
    int extent = dice.percent(4) ? Limits.EXTENT : dice.between(30_000, LONG_EXTENT);
    extents[dice.between(0, extents.length - 1)] = extent;
  }

  private void drawExtents(Dice dice, int points) {
    int left = points;
    int undrawn = extents.length;
    for (int index : dice.permutation(extents.length)) {
      int fairShare = (int) StrictMath.ceil(StrictMath.pow(left, 1.0 / undrawn--));
      int extent;
      if (dice.percent(10)) {
        extent = 1;
      } else if (dice.percent(30)) {
        extent = (1 << dice.between(2, dice.oneOf(5, 5, 8))) + dice.between(-1, 1);
      } else {
        extent = dice.between(2, fairShare + fairShare / 2 + 1);
      }
      extents[index] = Math.min(extent, left);
      left /= extents[index];
    }
  }
}
