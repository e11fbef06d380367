package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import merit.compiler.form.Form;
import merit.ref.contract.BuildConfig;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the tiling that the cost model likes best, by seeded simulated annealing. Many starts
 * get a short run, and the better ones longer runs. The same input always gives the same plan.
 */
public final class Search {
  /** Of two plans that are about as fast, the one with less traffic has more margin. */
  private static final double TRAFFIC_WEIGHT = 0.02;

  /** A partial line holds up the other masters of a system, and may cost its DRAM a read. */
  private static final double SPARE_LINE_CYCLES = 0.2;

  /** From this share of the cycles on, the DRAM's open rows decide the time. */
  private static final double BUSY_MEMORY = 0.9;

  /** Scores this near differ only by rounding. */
  private static final double SAME = 1.0001;

  /** A plan this near to what a further form could do at best ends the search. */
  private static final double CLOSE_ENOUGH = 1.1;

  /** Below this share of the cycles, the DRAM has time for the lines that unaligned runs add. */
  private static final double IDLE_MEMORY = 0.3;

  /** What a plan would lose past this factor counts against it, by this share. */
  private static final double SKEW_ALLOWANCE = 1.05;

  private static final double SKEW_WEIGHT = 0.3;

  private static final int STARTS = 27;
  private static final int MIN_TRIES = 30;
  private static final int MAX_TRIES = 600;
  private static final double COLD = 0.0005;

  private record Scored(Plan plan, double score) {}

  private final Planner planner;
  private final CostModel model;
  private final @Nullable CostModel unaligned;
  private final SplittableRandom random;
  private final TilingMoves moves;
  private final Scored plainest;

  /** Throws {@link BadInputException} if no tiling of this form fits the build. */
  public Search(Form form, BuildConfig build, MemoryTraits memory, long seed) {
    planner = new Planner(form, build);
    model = new CostModel(build, memory, 0);
    unaligned = memory.isAligned() ? null : new CostModel(build, memory, Short.BYTES);
    random = new SplittableRandom(seed);
    Tiling tiling = new Tiling(form, build);
    DenseLanes dense = planner.dense();
    if (dense != null) {
      dense.arrange(tiling, null);
    }
    moves =
        new TilingMoves(
            form, build, planner.program(tiling), planner.programForOneStep(tiling), dense, random);
    plainest = score(tiling).orElseThrow(() -> planner.refusal(tiling));
  }

  /** Hardly any plan of this form is faster than its instructions, or than moving its data once. */
  private double leastCycles() {
    return model.leastCycles(plainest.plan());
  }

  /** Whether a search could beat the best plan so far, which another search found. */
  public boolean mayBeat(Search other, double cycles) {
    Plan own = plainest.plan();
    if (planner.dense() != null) {
      return leastCycles() < cycles;
    }
    // Taps in footprints of their own are fetched twice, unless one footprint was mostly gaps.
    boolean onlySplitsTaps =
        own.kernel().equals(other.plainest.plan().kernel())
            && own.reads().size() > other.plainest.plan().reads().size()
            && !other.planner.hasSparseTaps()
            && CLOSE_ENOUGH * programCycles() > other.programCycles();
    return !onlySplitsTaps && CLOSE_ENOUGH * leastCycles() < cycles;
  }

  /** The time of the instructions and their stalls, if all lanes of all TAUs have work. */
  public double programCycles() {
    Tiling tiling = plainest.plan().tiling();
    double warps =
        Math.ceil(plainest.plan().kernel().parallelPoints() / plainest.plan().build().alus());
    return warps * planner.programForOneStep(tiling).cyclesPerWarp();
  }

  /** A plan close to another kernel's, if that has this form but for one parallel extent. */
  public Optional<Plan> near(Plan other) {
    Form form = plainest.plan().form();
    Tiling theirs = other.tiling();
    if (!form.groups().equals(other.form().groups())
        || !Objects.equals(form.dense(), other.form().dense())
        || !plainest.plan().tiling().hasLoopsOf(theirs)) {
      return Optional.empty();
    }
    boolean same = Arrays.equals(form.kernel().extents(), other.kernel().extents());
    return score(plainest.plan().tiling().like(theirs))
        .map(from -> same ? from : anneal(from, MAX_TRIES, 0.02))
        .map(Scored::plan);
  }

  /** {@code share} is the part of a full search to make. */
  public Plan best(double share) {
    // A short kernel has little to gain from a long search.
    double effort = Math.sqrt((double) plainest.plan().kernel().operations()) / 4;
    int tries = (int) Math.max(MIN_TRIES, share * Math.min(MAX_TRIES, effort));
    List<Scored> field = new ArrayList<>();
    for (int n = 0; n < STARTS; n++) {
      field.add(start());
    }
    for (double heat = 0.1; ; heat /= 2, tries *= 2) {
      for (int n = 0; n < field.size(); n++) {
        field.set(n, anneal(field.get(n), tries, heat));
      }
      field.sort(Comparator.comparingDouble(Scored::score));
      if (field.size() == 1) {
        return withBestBatch(inMemoryOrder(field.get(0))).plan();
      }
      field = field.subList(0, field.size() / 3);
    }
  }

  /** Some plan that fits and that takes at most {@code cycles}, or else the best. */
  public Plan any(double cycles) {
    Scored current = anneal(start(), 4 * MIN_TRIES, 1);
    for (int step = random.nextInt(2 * MIN_TRIES); step > 0; step--) {
      current = step(current, cycles);
    }
    return current.score() <= cycles ? current.plan() : best(1);
  }

  public Estimate estimate(Plan plan) {
    return model.estimate(plan);
  }

  /**
   * The model does not see that one step can use a DRAM row that the last one opened. So where it
   * finds two orders equal, the index that moves less in memory goes first.
   */
  private Scored inMemoryOrder(Scored best) {
    Estimate estimate = estimate(best.plan());
    if (estimate.memoryCycles() < BUSY_MEMORY * estimate.cycles()) {
      return best;
    }
    int[] inMemory = plainest.plan().tiling().order;
    Scored current = best;
    for (int near = 0; near < inMemory.length; near++) {
      for (int far = near + 1; far < inMemory.length; far++) {
        current =
            current.plan().tiling().withBefore(inMemory[near], inMemory[far]).stream()
                .flatMap(tiling -> score(tiling, SAME * best.score()).stream())
                .findFirst()
                .orElse(current);
      }
    }
    return current;
  }

  private Scored withBestBatch(Scored from) {
    return IntStream.rangeClosed(0, from.plan().build().batchBits())
        .mapToObj(bits -> score(from.plan().tiling().withBatchBits(bits)).orElse(from))
        .min(Comparator.comparingDouble(Scored::score))
        .orElse(from);
  }

  /** A host may put a tensor at any even address, which short runs pay for. */
  private double riskOfSkew(Plan plan, Estimate aligned) {
    if (unaligned == null || aligned.memoryCycles() < IDLE_MEMORY * aligned.cycles()) {
      return 0;
    }
    return SKEW_WEIGHT
        * Math.max(0, unaligned.estimate(plan).cycles() - SKEW_ALLOWANCE * aligned.cycles());
  }

  private Scored start() {
    Tiling from = plainest.plan().tiling();
    return score(moves.start(from)).or(() -> score(moves.start(from))).orElse(plainest);
  }

  private Scored anneal(Scored from, int tries, double heat) {
    Scored best = from;
    Scored current = from;
    for (int n = 0; n < tries; n++) {
      double temperature = heat * Math.pow(COLD / heat, (double) n / tries);
      double bar = current.score() * (1 - temperature * Math.log(1 - random.nextDouble()));
      current = step(current, bar);
      best = current.score() < best.score() ? current : best;
    }
    return best;
  }

  /** Moves to a random neighbour if its score is within the bar. */
  private Scored step(Scored from, double bar) {
    Tiling next = moves.neighbour(from.plan().tiling());
    return CostModel.leastCycles(next) > bar ? from : score(next, bar).orElse(from);
  }

  private Optional<Scored> score(Tiling tiling) {
    return score(tiling, Double.POSITIVE_INFINITY);
  }

  /** Empty if the tiling does not fit, or scores above the bar. */
  private Optional<Scored> score(Tiling tiling, double bar) {
    return planner
        .plan(tiling)
        .map(
            plan -> {
              Estimate estimate = model.estimate(plan);
              double score =
                  estimate.cycles()
                      + TRAFFIC_WEIGHT * estimate.memoryCycles()
                      + SPARE_LINE_CYCLES * estimate.spareLines();
              return new Scored(plan, score > bar ? score : score + riskOfSkew(plan, estimate));
            })
        .filter(scored -> scored.score() <= bar);
  }
}
