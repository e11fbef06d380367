package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import merit.compiler.network.DramLayout;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Span;
import merit.ref.contract.ListFormat;

/**
 * Passes in their order, with a place in the shared SRAM for the inner tensors that fit, and in the
 * room that is left, copies of what they read from DRAM. Whatever gets no place stays in DRAM.
 */
final class Schedule {
  /**
   * A copy that is queued before the first of the block's passes.
   *
   * @param neededAt the first pass that reads it
   */
  record Prefetch(Region region, SharedSpace.Block block, int neededAt) {}

  final List<Pass> passes;
  final boolean reserves;

  /** In the order in which they are queued, which is that in which they are needed. */
  final List<Prefetch> prefetches = new ArrayList<>();

  private final Pace pace;
  private final SharedSpace space;
  private final Map<Region, SharedSpace.Block> residents = new HashMap<>();
  private final Map<Region, SharedSpace.Block> reserved = new HashMap<>();
  private final Map<Region, Prefetch> copied = new HashMap<>();
  private final double roughCycles;

  /** {@code reserves} sets room aside, so that a strip's input arrives during the strip before. */
  Schedule(
      List<Pass> passes, Predicate<FlowTensor> isInner, int capacity, Pace pace, boolean reserves) {
    this.passes = passes;
    this.reserves = reserves;
    this.pace = pace;
    space = new SharedSpace(capacity, passes.size());
    Map<Region, Span> inner =
        SharedSpace.select(passes, region -> isInner.test(region.tensor()), capacity);
    List<Map.Entry<Region, Span>> wanted =
        new ArrayList<>(reserves ? inputsOfStrips(inner, capacity).entrySet() : Set.of());
    wanted.addAll(inner.entrySet());
    wanted.sort(Comparator.comparingInt(one -> one.getValue().start()));
    for (Map.Entry<Region, Span> one : wanted) {
      Optional<SharedSpace.Block> block = space.find(one.getKey().room(), one.getValue());
      block.ifPresent(space::take);
      block.ifPresent(
          found ->
              (inner.containsKey(one.getKey()) ? residents : reserved).put(one.getKey(), found));
    }
    roughCycles = prefetch();
  }

  Schedule orFaster(Schedule other) {
    return other.roughCycles < roughCycles ? other : this;
  }

  /** Where a pass finds a tensor in the shared SRAM, if it does. */
  OptionalInt shared(int pass, Pass.Use use) {
    Region region = use.region();
    SharedSpace.Block resident = residents.get(region.home());
    Prefetch copy = copied.get(region);
    if (resident != null) {
      return OptionalInt.of(resident.bytes().start() + (int) region.offset());
    } else if (copy != null && pass >= copy.neededAt) {
      return OptionalInt.of(
          copy.block.bytes().start() + (int) (region.offset() % DramLayout.ALIGNMENT));
    }
    return OptionalInt.empty();
  }

  boolean isResident(Region region) {
    return residents.containsKey(region.home());
  }

  /** The parts of tensors in DRAM that strips read, from the part before, as far as they fit. */
  private Map<Region, Span> inputsOfStrips(Map<Region, Span> inner, int capacity) {
    Map<Region, Span> lives = new LinkedHashMap<>();
    Map<List<Object>, Integer> earlier = new HashMap<>();
    for (int number = 0; number < passes.size(); number++) {
      for (Pass.Use use : passes.get(number).uses()) {
        Region region = use.region();
        if (!use.writes() && !region.equals(region.home()) && !inner.containsKey(region.home())) {
          Integer before =
              earlier.put(List.of(passes.get(number).number(), use.declared().name()), number);
          if (before != null) {
            lives.merge(region, new Span(before, number + 1), Span::hull);
          }
        }
      }
    }
    long[] load = SharedSpace.load(inner, passes.size());
    lives
        .entrySet()
        .removeIf(one -> !SharedSpace.add(load, one.getKey(), one.getValue(), capacity));
    return lives;
  }

  /** Goes through the passes, and copies what saves more time than waiting for it costs. */
  private double prefetch() {
    Map<Region, List<Integer>> readers = new HashMap<>();
    Map<FlowTensor, Integer> wholeAt = new HashMap<>();
    for (int number = 0; number < passes.size(); number++) {
      for (Pass.Use use : passes.get(number).uses()) {
        if (use.writes()) {
          wholeAt.put(use.region().tensor(), number + 1);
        } else {
          readers.computeIfAbsent(use.region(), unused -> new ArrayList<>()).add(number);
        }
      }
    }
    Timeline timeline = new Timeline();
    double cycles = 0;
    for (int number = 0; number < passes.size(); number++) {
      int now = number;
      List<Pass.Use> uses = new ArrayList<>(passes.get(now).uses());
      uses.sort(Comparator.comparingLong(use -> use.region().bytes()));
      for (Pass.Use use : uses) {
        int whole = wholeAt.getOrDefault(use.region().tensor(), 0);
        if (whole <= now && shared(now, use).isEmpty()) {
          List<Integer> all = Objects.requireNonNull(readers.get(use.region()));
          consider(use.region(), all.subList(all.indexOf(now), all.size()), whole, timeline);
        }
      }
      cycles += timeline.pass(pace.of(passes.get(now), use -> shared(now, use).isPresent()));
    }
    return cycles;
  }

  private void consider(Region region, List<Integer> readers, int wholeAt, Timeline timeline) {
    int now = readers.get(0);
    int count = prefetches.size();
    int earliest = Math.max(wholeAt, count == 0 ? 0 : queuedAt(prefetches.get(count - 1)));
    if (count >= ListFormat.QUEUED_COPIES) {
      // One more in the queue would hold up the list.
      earliest = Math.max(earliest, prefetches.get(count - ListFormat.QUEUED_COPIES).neededAt + 1);
    }
    Span needed = new Span(now, readers.get(readers.size() - 1) + 1);
    Optional<SharedSpace.Block> block =
        earliest > now ? Optional.empty() : room(region, needed, earliest);
    if (block.isEmpty()) {
      return;
    }
    double saved = 0;
    for (int reader : readers) {
      Predicate<Pass.Use> onChip = use -> shared(reader, use).isPresent();
      Pass pass = passes.get(reader);
      saved += pace.of(pass, onChip).cycles();
      saved -= pace.of(pass, onChip.or(use -> use.region().equals(region))).cycles();
    }
    Prefetch copy = new Prefetch(region, block.get(), now);
    if (timeline.delay(queuedAt(copy), pace.copyCycles(region.bytes())) < saved) {
      timeline.copy(queuedAt(copy), pace.copyCycles(region.bytes()));
      space.take(copy.block);
      prefetches.add(copy);
      copied.put(region, copy);
    }
  }

  private Optional<SharedSpace.Block> room(Region region, Span needed, int earliest) {
    SharedSpace.Block own = reserved.get(region);
    if (own == null || !own.passes().holds(needed)) {
      return space.findEarly(region.room(), needed, earliest);
    }
    int start = Math.max(earliest, own.passes().start());
    return Optional.of(new SharedSpace.Block(own.bytes(), new Span(start, needed.end())));
  }

  static int queuedAt(Prefetch copy) {
    return copy.block.passes().start();
  }
}
