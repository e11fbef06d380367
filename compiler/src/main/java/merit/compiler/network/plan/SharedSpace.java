package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import merit.compiler.network.Span;

/** Which bytes of the shared SRAM are taken during which passes. */
final class SharedSpace {
  record Block(Span bytes, Span passes) {}

  private final int capacity;

  /** By pass, the blocks that are taken during it. */
  private final List<List<Block>> taken = new ArrayList<>();

  SharedSpace(int capacity, int passes) {
    this.capacity = capacity;
    IntStream.range(0, passes).forEach(pass -> taken.add(new ArrayList<>()));
  }

  /** The regions' bytes that are alive in each pass, if all had a place. */
  static long[] load(Map<Region, Span> lives, int passes) {
    long[] load = new long[passes];
    lives.forEach((region, life) -> life.stream().forEach(pass -> load[pass] += region.room()));
    return load;
  }

  /**
   * The regions that are most worth their space: strips, and then those that the most passes use
   * for the time that they live. In no pass do they add up to more than the capacity.
   */
  static Map<Region, Span> select(List<Pass> passes, Predicate<Region> wanted, int capacity) {
    Map<Region, Span> lives = lives(passes, wanted);
    Map<Region, Double> moved = new HashMap<>();
    passes.forEach(
        p -> p.uses().forEach(u -> moved.merge(u.region().home(), u.moved(), Double::sum)));
    ToDoubleFunction<Map.Entry<Region, Span>> worth =
        one ->
            moved.getOrDefault(one.getKey(), 0.0) / one.getKey().bytes() / one.getValue().length();
    List<Map.Entry<Region, Span>> best = new ArrayList<>(lives.entrySet());
    best.sort(
        Comparator.comparing((Map.Entry<Region, Span> one) -> one.getKey().isStrip())
            .thenComparingDouble(worth)
            .thenComparingLong(one -> one.getKey().bytes())
            .reversed());
    long[] load = new long[passes.size()];
    Map<Region, Span> chosen = new LinkedHashMap<>(lives);
    for (Map.Entry<Region, Span> one : best) {
      if (!add(load, one.getKey(), one.getValue(), capacity)) {
        chosen.remove(one.getKey());
      }
    }
    return chosen;
  }

  /** Adds a region to the load of each pass of its life, unless that would pass the capacity. */
  static boolean add(long[] load, Region region, Span life, int capacity) {
    boolean fits = life.stream().allMatch(pass -> load[pass] + region.room() <= capacity);
    life.stream().forEach(pass -> load[pass] += fits ? region.room() : 0);
    return fits;
  }

  /** The passes from the first use of each wanted tensor or strip to its last, in that order. */
  static Map<Region, Span> lives(List<Pass> passes, Predicate<Region> wanted) {
    Map<Region, Span> lives = new LinkedHashMap<>();
    for (int number = 0; number < passes.size(); number++) {
      for (Pass.Use use : passes.get(number).uses()) {
        if (wanted.test(use.region().home())) {
          lives.merge(use.region().home(), Span.at(number), Span::hull);
        }
      }
    }
    return lives;
  }

  void take(Block block) {
    block.passes.stream().forEach(pass -> taken.get(pass).add(block));
  }

  /**
   * A free block beside whatever lasts longest, which the two ends of the SRAM do. So the tensors
   * of a chain of kernels take turns at the ends, and the free bytes stay together.
   */
  Optional<Block> find(int size, Span passes) {
    List<Block> others = new ArrayList<>();
    passes.stream().forEach(pass -> others.addAll(taken.get(pass)));
    others.sort(Comparator.comparingInt(block -> block.bytes.start()));
    others.add(new Block(new Span(capacity, capacity), new Span(0, Integer.MAX_VALUE)));
    Block best = null;
    int bestEnd = -1;
    Block below = new Block(Span.EMPTY, new Span(0, Integer.MAX_VALUE));
    for (Block above : others) {
      if (above.bytes.start() - below.bytes.end() >= size) {
        int end = Math.max(below.passes.end(), above.passes.end());
        int start = below.passes.end() == end ? below.bytes.end() : above.bytes.start() - size;
        best = end > bestEnd ? new Block(new Span(start, start + size), passes) : best;
        bestEnd = Math.max(end, bestEnd);
      }
      below = above.bytes.end() > below.bytes.end() ? above : below;
    }
    return Optional.ofNullable(best);
  }

  /** The block that is free during some passes and from as early as can be, but not too early. */
  Optional<Block> findEarly(int size, Span passes, int earliest) {
    Optional<Block> best = find(size, passes);
    int low = earliest;
    for (int high = passes.start(); best.isPresent() && low < high; ) {
      int middle = (low + high) / 2;
      Optional<Block> earlier = find(size, new Span(middle, passes.end()));
      best = earlier.isPresent() ? earlier : best;
      high = earlier.isPresent() ? middle : high;
      low = earlier.isPresent() ? low : middle + 1;
    }
    return best;
  }
}
