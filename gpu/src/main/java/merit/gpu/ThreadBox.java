package merit.gpu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A box of threads, as the number of thread-number bits that step along each parallel index. The
 * last index takes the lowest bits. Choosing another box for the warp is the paper's re-tiling.
 */
record ThreadBox(List<Integer> bits) {
  static final int WARP_BITS = 5;

  /** Every box of that many bits within the limits, those longest along late indices first. */
  static List<ThreadBox> all(int[] limits, int total) {
    if (limits.length == 0) {
      return total == 0 ? List.of(new ThreadBox(List.of())) : List.of();
    }
    List<ThreadBox> shapes = new ArrayList<>();
    int last = limits.length - 1;
    for (int taken = Math.min(total, limits[last]); taken >= 0; taken--) {
      for (ThreadBox outer : all(Arrays.copyOf(limits, last), total - taken)) {
        List<Integer> bits = new ArrayList<>(outer.bits);
        bits.add(taken);
        shapes.add(new ThreadBox(bits));
      }
    }
    return shapes;
  }

  /** The box as a tile over that many indices. */
  int[] tile(int indices) {
    return IntStream.range(0, indices).map(j -> j < bits.size() ? 1 << bits.get(j) : 1).toArray();
  }

  /** The lowest of the thread-number bits that an index takes. */
  int shift(int index) {
    return bits.stream().skip(index + 1L).mapToInt(Integer::intValue).sum();
  }
}
