package merit.verif.draw;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import merit.ref.tensor.ElementType;

/** Seeded choices. {@link Random} is specified, so a seed means the same on every JVM. */
final class Dice {
  private final Random random;

  Dice(long seed) {
    // Neighbouring seeds of Random start with similar numbers.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  /** From {@code min} to {@code max}, both included. */
  int between(int min, int max) {
    long choices = (long) max - min + 1;
    return choices > Integer.MAX_VALUE
        ? (int) (min + Math.floorMod(random.nextLong(), choices))
        : min + random.nextInt((int) choices);
  }

  /** From 1 to {@code max}, with each order of magnitude about as likely as another. */
  int scale(int max) {
    return (int) StrictMath.pow(max + 1.0, random.nextDouble());
  }

  boolean percent(int chance) {
    return random.nextInt(100) < chance;
  }

  int oneOf(int... choices) {
    return choices[random.nextInt(choices.length)];
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** The numbers from 0 to {@code count - 1}, in any order. */
  List<Integer> permutation(int count) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(numbers, random);
    return numbers;
  }

  /** Any value of the type, often one at the edge of some range. */
  int value(ElementType type) {
    if (type == ElementType.INT16 || (type == ElementType.INT32 && percent(30))) {
      return word();
    }
    int half = type.max() / 2;
    return percent(40)
        ? oneOf(type.min(), type.min() + 1, type.saturate(-1), 0, half, half + 1, type.max())
        : between(type.min(), type.max());
  }

  /** A signed 16-bit value, often one at the edge of some range. */
  int word() {
    return percent(40)
        ? oneOf(-32768, -32767, -256, -129, -1, 0, 1, 127, 128, 255, 256, 16384, 32766, 32767)
        : between(Short.MIN_VALUE, Short.MAX_VALUE);
  }
}
