package merit.explore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildConfig.Sram;
import merit.ref.contract.Dimension;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.synth.area.Area;

/** Ranks all shapes of processor within the limits by their sketches, for the compiler to try. */
final class Shortlist {
  private static final List<Integer> TAUS = List.of(1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 24, 32);
  private static final List<Integer> BUS_BITS = List.of(64, 128, 256, 512);
  private static final int READ_ROWS = 512;

  /** The part of the RAM for the TAUs' own buffers, where a shared SRAM is of use. */
  private static final double OWN_RAM = 0.35;

  /** Each further build with the same lanes counts as slower by this, since sketches err alike. */
  private static final double DOUBT = 1.05;

  /** A sketch does not see buffers, so each halving of one counts as this much slower. */
  private static final double CUT = 1.015;

  private record Entry(BuildConfig build, long logic, double score) {}

  private final Space space;
  private final AreaLimits limits;
  private final Trimmer trimmer;
  private final List<Entry> entries = new ArrayList<>();
  private final List<BuildConfig> smallest = new ArrayList<>();
  private int usefulKb;

  Shortlist(Space space, AreaLimits limits, List<LaneKind> kinds, MemoryTraits memory) {
    this.space = space;
    this.limits = limits;
    trimmer = new Trimmer(space, limits);
    for (LaneKind kind : kinds) {
      usefulKb = Math.max(usefulKb, kind.usefulKb());
      for (int bits : space.values(Dimension.AXI_BITS, BUS_BITS)) {
        for (Sram ports : Sram.values()) {
          addTaus(kind, bits, ports, memory);
        }
      }
    }
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  int usefulKb() {
    return usefulKb;
  }

  /** The build that comes nearest to the limits. */
  BuildConfig nearest() {
    return Collections.min(smallest, Comparator.comparingDouble(limits::excess));
  }

  /** The most promising first. */
  List<BuildConfig> best(int count) {
    Map<List<Integer>, Integer> taken = new HashMap<>();
    List<Entry> left = new ArrayList<>(entries);
    Set<BuildConfig> chosen = new LinkedHashSet<>();
    while (chosen.size() < count && !left.isEmpty()) {
      Entry next =
          Collections.min(
              left,
              Comparator.comparingDouble(
                  one -> one.score * Math.pow(DOUBT, taken.getOrDefault(kind(one.build), 0))));
      left.remove(next);
      chosen.add(next.build);
      taken.merge(kind(next.build), 1, Integer::sum);
    }
    return List.copyOf(chosen);
  }

  /** The best for each of some smaller sizes, evenly spread, which show what the area buys. */
  List<BuildConfig> smaller(int count) {
    double least = entries.stream().mapToLong(Entry::logic).min().orElse(1);
    double most =
        entries.stream().min(Comparator.comparing(Entry::score)).map(Entry::logic).orElse(1L);
    return IntStream.range(0, count)
        .mapToDouble(step -> least * Math.pow(most / least, (step + 0.5) / (count + 0.5)))
        .boxed()
        .flatMap(
            logic ->
                entries.stream()
                    .filter(one -> one.logic <= logic)
                    .min(Comparator.comparingDouble(Entry::score))
                    .stream())
        .map(Entry::build)
        .distinct()
        .toList();
  }

  /** Builds whose instructions are the same. */
  static List<Integer> kind(BuildConfig build) {
    return List.of(build.lanes(), build.terms());
  }

  private void addTaus(LaneKind kind, int bits, Sram ports, MemoryTraits memory) {
    for (int taus : space.values(Dimension.TAUS, TAUS)) {
      Optional<BuildConfig> wanted = generous(kind, taus, bits, ports);
      Optional<BuildConfig> fitting = wanted.flatMap(build -> trimmer.fit(build, OWN_RAM));
      if (fitting.isEmpty()) {
        wanted.map(trimmer::nearest).ifPresent(smallest::add);
        return;
      }
      BuildConfig build = fitting.get();
      // Dense sums read all banks in every cycle, so each fill of a single port costs one.
      boolean suits = (build.sram() == Sram.DUAL) == build.isDense();
      double cycles =
          kind.sketches().cycles(build, memory)
              * (suits ? 1 : DOUBT * DOUBT)
              * Math.pow(CUT, Trimmer.cuts(wanted.orElseThrow(), build));
      Area area = limits.model().area(build);
      entries.add(
          new Entry(
              build, area.of(limits.technology().logic()), Climb.score(cycles, limits.size(area))));
    }
  }

  private Optional<BuildConfig> generous(LaneKind kind, int taus, int bits, Sram ports) {
    BuildConfig lean = kind.build();
    BuildConfig.Builder builder =
        lean.toBuilder()
            .taus(taus)
            .axiBits(bits)
            .sram(ports)
            .psumWords(64 * lean.lanes())
            .sharedKb(kind.usefulKb())
            .set(Feature.WRITE_ROWS, lean.isDense() ? 128 : 64);
    for (int pipeline = 0; pipeline < Layout.PIPELINES; pipeline++) {
      int bytes = READ_ROWS * lean.lanes() * lean.bankBytes(pipeline);
      Dimension.readWords(pipeline).set(builder, bytes / Short.BYTES);
    }
    return space.nearest(builder);
  }
}
