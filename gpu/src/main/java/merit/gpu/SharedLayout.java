package merit.gpu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.kernel.Transform;
import merit.ref.tensor.Shapes;

/**
 * Where a footprint lies in shared memory, one value to a 32-bit word.
 *
 * @param order the tensor's axes, from the one that moves fastest in memory
 * @param pitches by axis, the words between neighbours, padding included
 * @param hashBits how many address bits above the bank number are XORed into it
 */
record SharedLayout(List<Integer> shape, List<Integer> order, List<Integer> pitches, int hashBits) {
  static final int BANKS = 32;
  static final int BANK_BITS = 5;

  /** With no padding. A folded axis comes first, so that a thread's points read adjacent words. */
  static SharedLayout dense(TapWindow window, GpuTiling tiling) {
    Transform transform = window.transform();
    List<Integer> shape =
        Arrays.stream(window.footprint(tiling.sizes())).mapToObj(Math::toIntExact).toList();
    int folded = tiling.fold() == 1 ? Transform.NO_AXIS : transform.axis(tiling.foldedIndex);
    List<Integer> order =
        IntStream.concat(
                IntStream.of(folded),
                IntStream.iterate(shape.size() - 1, a -> a - 1).limit(shape.size()))
            .filter(axis -> axis != Transform.NO_AXIS)
            .distinct()
            .boxed()
            .toList();
    SharedLayout layout = new SharedLayout(shape, order, Collections.nCopies(shape.size(), 1), 0);
    for (int place = 1; place < shape.size(); place++) {
      layout = layout.withPadding(place, 0);
    }
    return layout;
  }

  /** Sets the pitch of the axis at that place in the order. */
  SharedLayout withPadding(int place, int padding) {
    List<Integer> changed = new ArrayList<>(pitches);
    changed.set(order.get(place), span(place - 1) + padding);
    return new SharedLayout(shape, order, changed, hashBits);
  }

  SharedLayout withHash(int bits) {
    return new SharedLayout(shape, order, pitches, bits);
  }

  /** The words to allocate: whole rows of banks, since the hash moves words within a row. */
  int words() {
    return (span(shape.size() - 1) + BANKS - 1) / BANKS * BANKS;
  }

  /** Whether an element's word, before the hash, is its row-major number. */
  boolean isRowMajor() {
    return IntStream.range(0, shape.size())
        .allMatch(a -> pitches.get(a) == Shapes.elements(shape.subList(a + 1, shape.size())));
  }

  int hashMask() {
    return (1 << hashBits) - 1;
  }

  int hash(int address) {
    return address ^ ((address >> BANK_BITS) & hashMask());
  }

  /** The words that one step of an index moves by, before the hash. */
  int step(Transform transform, int index) {
    int axis = transform.axis(index);
    return axis == Transform.NO_AXIS ? 0 : transform.stride(index) * pitches.get(axis);
  }

  private int span(int place) {
    return shape.get(order.get(place)) * pitches.get(order.get(place));
  }
}
