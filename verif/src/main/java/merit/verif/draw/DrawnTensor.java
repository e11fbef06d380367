package merit.verif.draw;

import java.util.List;
import merit.ref.kernel.Limits;

/** A tensor with the reads or stores that go through it, each a list of subscripts. */
record DrawnTensor(
    String name, List<Long> shape, String padding, List<List<DrawnSubscript>> accesses) {
  String declaration() {
    return name + shape + padding;
  }

  String access(int number) {
    return name + accesses.get(number);
  }

  /** Whether it is small enough to simulate quickly, for an index space of that size. */
  boolean isAffordable(long points) {
    double elements = shape.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
    return elements <= Math.max(200_000, 4 * points)
        && shape.stream().allMatch(length -> length <= Limits.EXTENT);
  }

  static int drawRank(Dice dice) {
    return dice.oneOf(1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, Limits.RANK);
  }
}
