package merit.verif.draw;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Limits;
import merit.ref.tensor.ElementType;
import merit.verif.draw.Repertoire.Feature;

/** A tensor with the reads or stores that go through it, each a list of subscripts. */
record DrawnTensor(
    String name,
    List<Long> shape,
    ElementType type,
    String padding,
    List<List<DrawnSubscript>> accesses) {
  String declaration() {
    return name + shape + " " + type + padding;
  }

  /** The different taps of an access. */
  List<String> taps(int number) {
    List<DrawnSubscript> subscripts = accesses.get(number);
    return IntStream.range(0, subscripts.get(0).taps())
        .mapToObj(tap -> name + subscripts.stream().map(s -> s.text(tap)).toList())
        .distinct()
        .toList();
  }

  /** Draws again and again, until a tensor is affordable. */
  static DrawnTensor affordable(IndexSpace space, Supplier<DrawnTensor> drawer) {
    DrawnTensor tensor = drawer.get();
    while (!tensor.isAffordable(space.points())) {
      tensor = drawer.get();
    }
    return tensor;
  }

  /** Whether it is small enough to simulate quickly, for an index space of that size. */
  private boolean isAffordable(long points) {
    double elements = shape.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
    return elements <= Math.max(200_000, 4 * points)
        && shape.stream().allMatch(length -> length <= Limits.EXTENT);
  }

  /** One access that walks the whole tensor. Outer indices share an axis if the rank is low. */
  static DrawnTensor rowMajor(
      String name, ElementType type, IndexSpace space, int[] indices, int maxRank) {
    int rank = Math.min(indices.length, maxRank);
    List<DrawnSubscript> access =
        Stream.generate(() -> new DrawnSubscript(space)).limit(rank).toList();
    for (int n = indices.length - 1; n >= 0; n--) {
      DrawnSubscript subscript = access.get(Math.max(0, n - indices.length + rank));
      subscript.add(indices[n], subscript.span());
    }
    List<Long> shape = access.stream().map(DrawnSubscript::span).toList();
    return new DrawnTensor(name, shape, type, "", List.of(access));
  }

  static int drawRank(Dice dice, Repertoire repertoire) {
    return Math.min(repertoire.rank(), dice.oneOf(1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, Limits.RANK));
  }

  static ElementType drawType(Dice dice, Repertoire repertoire) {
    return repertoire.has(Feature.TYPES)
        ? dice.pick(List.of(ElementType.values()))
        : ElementType.INT16;
  }

  static String drawPadding(Dice dice, ElementType type) {
    return dice.pick(
        List.of("", "", "", " pad edge", " pad edge", " pad 0", " pad " + dice.value(type)));
  }
}
