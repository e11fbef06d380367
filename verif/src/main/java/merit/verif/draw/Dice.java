package merit.verif.draw;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded choices. {@link Random} is specified, so a seed means the same on every JVM. */
final class Dice {
  private final Random random;

  Dice(long seed) {
    // Neighbouring seeds of Random start with similar numbers.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  /** From {@code min} to {@code max}, both included. */
  int between(int min, int max) {
    return min + random.nextInt(max - min + 1);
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

  /** A signed 16-bit value, often one at the edge of some range. */
  int word() {
    return percent(40)
        ? oneOf(-32768, -32767, -256, -129, -1, 0, 1, 127, 128, 255, 256, 16384, 32766, 32767)
        : between(Short.MIN_VALUE, Short.MAX_VALUE);
  }
}
