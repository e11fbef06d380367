package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Span;

/**
 * Splits the launches into groups that run in strips and those that run whole, by dynamic
 * programming over rough times. It takes as given which whole tensors lie in the shared SRAM.
 */
final class Grouping {
  private static final int LONGEST_CHAIN = 12;
  private static final int MOST_STRIPS = 1024;

  /** Strips cost a little that rough times miss: ragged tiles, and each one's first fetch. */
  private static final double DOUBT = 1.02;

  /** What a chain keeps room for, beside its own strips. */
  private enum Extra {
    NOTHING,
    /** What all strips read, such as weights. */
    COMMON,
    /** That, and the input of two strips, so that one is copied while the other is used. */
    INPUT
  }

  /** Some launches, from the one at {@code start}. */
  private record Group(int start, double cycles, Supplier<List<Pass>> passes) {}

  private final List<Pass> wholes;
  private final Chains chains;
  private final Pace pace;
  private final int capacity;
  private final Map<Region, Span> residents;

  Grouping(List<Pass> wholes, Chains chains, Pace pace, int capacity, Map<Region, Span> residents) {
    this.wholes = wholes;
    this.chains = chains;
    this.pace = pace;
    this.capacity = capacity;
    this.residents = residents;
  }

  List<Pass> passes() {
    double[] best = new double[wholes.size() + 1];
    Group[] lastGroups = new Group[wholes.size() + 1];
    for (int end = 1; end <= wholes.size(); end++) {
      Pass whole = wholes.get(end - 1);
      List<Group> groups = new ArrayList<>();
      groups.add(
          new Group(end - 1, pace.of(whole, this::isResident).cycles(), () -> List.of(whole)));
      for (int start = Math.max(0, end - LONGEST_CHAIN); start < end - 1; start++) {
        groups.addAll(inStrips(new Span(start, end)));
      }
      lastGroups[end] =
          Collections.min(groups, Comparator.comparing(g -> best[g.start] + g.cycles));
      best[end] = best[lastGroups[end].start] + lastGroups[end].cycles;
    }
    List<Pass> passes = new ArrayList<>();
    for (int end = wholes.size(); end > 0; end = lastGroups[end].start) {
      passes.addAll(0, lastGroups[end].passes.get());
    }
    return passes;
  }

  private boolean isResident(Pass.Use use) {
    return residents.containsKey(use.region().home());
  }

  private List<Group> inStrips(Span launches) {
    Set<FlowTensor> between = chains.between(launches);
    if (between.stream().map(Region::whole).allMatch(residents::containsKey)) {
      return List.of();
    }
    long room = capacity;
    for (Map.Entry<Region, Span> resident : residents.entrySet()) {
      if (resident.getValue().overlaps(launches) && !between.contains(resident.getKey().tensor())) {
        room -= resident.getKey().room();
      }
    }
    List<Group> groups = new ArrayList<>();
    for (Chain chain : chains.of(launches)) {
      for (Extra extra : Extra.values()) {
        int height = tallest(chain, extra, room);
        if (height > 0) {
          groups.add(
              new Group(
                  launches.start(),
                  cycles(chain, height, extra),
                  () -> all(launches, chain, height)));
        }
      }
    }
    return groups;
  }

  /** The height that gives the fewest strips that fit, as equal as can be; or 0 if none fit. */
  private int tallest(Chain chain, Extra extra, long room) {
    int lowest = (chain.units() + MOST_STRIPS - 1) / MOST_STRIPS;
    int fits = lowest - 1;
    for (int tooTall = chain.units() + 1; fits + 1 < tooTall; ) {
      int height = (fits + tooTall) / 2;
      if (Math.max(bytes(chain, 0, height, extra), bytes(chain, 1, height, extra)) <= room) {
        fits = height;
      } else {
        tooTall = height;
      }
    }
    return fits < lowest ? 0 : (chain.units() + chain.strips(fits) - 1) / chain.strips(fits);
  }

  private long bytes(Chain chain, int strip, int height, Extra extra) {
    List<Pass> passes = chain.strip(strip, height);
    long[] load = SharedSpace.load(SharedSpace.lives(passes, Region::isStrip), passes.size());
    Map<Region, Span> lives = SharedSpace.lives(passes, region -> true);
    for (Pass.Use use : copies(passes, extra)) {
      // The next strip's input arrives all the while, and this one's stays to its last use.
      int twice = isCommon(use) ? 0 : lives.getOrDefault(use.region().home(), Span.EMPTY).end();
      Arrays.setAll(load, pass -> load[pass] + (pass < twice ? 2L : 1L) * use.region().room());
    }
    return Arrays.stream(load).max().orElse(0);
  }

  private Collection<Pass.Use> copies(List<Pass> passes, Extra extra) {
    Map<Region, Pass.Use> copies = new LinkedHashMap<>();
    for (Pass pass : passes) {
      pass.uses().stream().filter(u -> isCopied(u, extra)).forEach(u -> copies.put(u.region(), u));
    }
    return copies.values();
  }

  private boolean isCopied(Pass.Use use, Extra extra) {
    boolean fromDram = !use.writes() && !use.region().isStrip() && !isResident(use);
    return fromDram
        && use.region().bytes() <= capacity * 3L / 4
        && (isCommon(use) ? extra != Extra.NOTHING : extra == Extra.INPUT);
  }

  private static boolean isCommon(Pass.Use use) {
    return use.region().bytes() == use.region().tensor().bytes();
  }

  /** The second strip stands for all but the first and the last. */
  private double cycles(Chain chain, int height, Extra extra) {
    int strips = chain.strips(height);
    double cycles = 0;
    double dram = 0;
    for (int strip : new TreeSet<>(List.of(0, Math.min(1, strips - 1), strips - 1))) {
      int alike = strip == 1 ? Math.max(1, strips - 2) : 1;
      List<Pass> passes = chain.strip(strip, height);
      for (Pass pass : passes) {
        Timeline.Work work =
            pace.of(pass, use -> use.region().isStrip() || isResident(use) || isCopied(use, extra));
        cycles += alike * work.cycles();
        dram += alike * work.dramCycles();
      }
      for (Pass.Use use : copies(passes, extra)) {
        dram += strip == 0 || !isCommon(use) ? alike * pace.copyCycles(use.region().bytes()) : 0;
      }
    }
    return (strips > 1 ? DOUBT : 1) * Pace.overlap(cycles, dram);
  }

  private List<Pass> all(Span launches, Chain chain, int height) {
    if (chain.strips(height) == 1) {
      return wholes.subList(launches.start(), launches.end());
    }
    return IntStream.range(0, chain.strips(height))
        .mapToObj(strip -> chain.strip(strip, height))
        .flatMap(List::stream)
        .toList();
  }
}
