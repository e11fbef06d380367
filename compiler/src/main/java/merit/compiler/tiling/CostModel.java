package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;

/**
 * Predicts a plan's cycles. Fetches overlap compute step by step, so each step takes about the
 * longer of the two. Stores crowd into a block's last step, and a FIFO of one tile cannot overlap.
 */
final class CostModel {
  /** From the start command to the first fetch, and from the last instruction to the interrupt. */
  private static final int FIXED_CYCLES = 50;

  /** The dispatcher's time for one TAU's step, and the round trip of a step's credit. */
  private static final int DISPATCH_CYCLES = 9;

  /** From freeing a tile to the first data of its successor, the memory aside. */
  private static final int REFILL_CYCLES = 50;

  /** From a batch's last result to its first chunk, and from its last chunk to the next launch. */
  private static final int BATCH_LATENCY = 10;

  /** Cycles, summed over all reads and the whole run. */
  private static final class Reads {
    /** Fetching the first step's tiles, and all the others. */
    double first;

    double later;

    /** The part of the later fetches that each read takes. */
    final List<Double> laterByRead = new ArrayList<>();

    /** Fetching one step's tiles of each read. */
    final List<Double> roundByRead = new ArrayList<>();

    /** The DRAM's part of all fetches. */
    double dram;

    /** Waiting for a tile whose FIFO holds only one. */
    double exposed;

    double stolen;
    double lines;

    /** The shortest FIFO of the reads that change with every step, in tiles. */
    double ahead = Layout.MAX_TILES;
  }

  /** Cycles in one TAU's write pipeline, on the bus and in the DRAM, over the whole run. */
  private static final class Stores {
    double pipeline;
    double bus;
    double dram;
    double spareLines;
    double shareOfSteps;
    double stalls;

    /** Sending the last batches, when nothing else is left to do. */
    double tail;
  }

  private final BuildConfig build;
  private final MemoryTraits memory;
  private final int skew;

  /** Tensors start {@code skew} bytes into a bus line. */
  CostModel(BuildConfig build, MemoryTraits memory, int skew) {
    this.skew = skew;
    this.build = build;
    this.memory = memory;
  }

  /** A maximum that rises when the two are close, as queues make it do. */
  static double overlap(double a, double b) {
    double high = Math.max(a, b);
    if (high == 0) {
      return 0;
    }
    double ratio = Math.min(a, b) / high;
    double square = ratio * ratio;
    return high * (1 + 0.08 * square * square * square);
  }

  Estimate estimate(Plan plan) {
    Tiling tiling = plan.tiling();
    double steps = tiling.loopSteps();
    double ownWarps = warpsOfFirstTau(tiling);
    for (int index = 0; index < tiling.parallel(); index++) {
      steps *= tiling.steps(index);
    }
    Reads reads = reads(plan, steps);
    Stores stores = stores(plan, ownWarps);
    double compute = ownWarps * cyclesPerWarp(plan) + prologueCycles(plan, ownWarps) + reads.stolen;

    double dispatch = steps * DISPATCH_CYCLES * Math.max(2, tiling.usedTaus());
    double roundTrips = compute + reads.later + steps * (REFILL_CYCLES + memory.latency());
    double paced =
        Math.max(compute, Math.max(dispatch, steps > reads.ahead ? roundTrips / reads.ahead : 0));
    double share = stores.shareOfSteps;
    double laterDram = reads.dram * reads.later / Math.max(1, reads.later + reads.first);
    double writing = stores.dram;
    // The more tiles are already waiting, the less the stores compete with fetches.
    double burst = share == 1 ? 0 : writing + laterDram * share / Math.max(1, reads.ahead - 1);
    double storing =
        Math.max(
            overlap(
                paced * share + stores.stalls + stores.tail, Math.max(stores.pipeline, stores.bus)),
            burst);
    double cycles =
        overlap((1 - share) * paced + storing, Math.max(reads.later, laterDram + writing));
    if (reads.later < compute) {
      cycles +=
          Math.max(
              starvedAtEdges(plan, reads, compute), starvedAtTurns(plan, reads, compute, steps));
    }

    // When the memory sets the pace, the last step's work still follows the last fetch.
    double earlierWrites = writing * (1 - 1 / Math.max(1, steps * share));
    cycles =
        Math.max(
            cycles,
            Math.max(reads.later, laterDram + earlierWrites)
                + compute / steps
                + (share == 1 ? stores.tail : 0));
    cycles = Math.max(cycles, behindTheQueue(plan, reads, paced, steps));
    cycles += reads.first + reads.exposed + FIXED_CYCLES + 2 * memory.latency();
    return new Estimate(
        cycles,
        compute,
        reads.dram + writing,
        2 * reads.lines * build.lineWords(),
        stores.spareLines);
  }

  /**
   * A block at the edge of the index space has less work, but some of its tiles are no smaller. So
   * it can wait for memory although the average block does not.
   */
  private static double starvedAtEdges(Plan plan, Reads reads, double compute) {
    Tiling tiling = plan.tiling();
    int ragged = 0;
    for (int index = 0; index < tiling.parallel(); index++) {
      ragged |=
          warpsOfFirstTau(tiling, index) < tiling.steps(index) * tiling.count(index)
              ? 1 << index
              : 0;
    }
    double waiting = 0;
    // Each subset of the ragged indices is one kind of edge block.
    for (int edges = ragged; edges != 0; edges = (edges - 1) & ragged) {
      double fetching = 0;
      for (int r = 0; r < plan.reads().size(); r++) {
        fetching +=
            reads.laterByRead.get(r) * share(tiling, ragged, edges, plan.reads().get(r)::dependsOn);
      }
      double working = compute * share(tiling, ragged, edges, index -> true);
      waiting += overlap(working, fetching) - overlap(working, working * reads.later / compute);
    }
    return Math.max(0, waiting);
  }

  /**
   * Where an outer index steps on, more tiles are due at once. Only the steps that are still queued
   * hide their fetches, and the last of those is an edge block.
   */
  private static double starvedAtTurns(Plan plan, Reads reads, double compute, double steps) {
    Tiling tiling = plan.tiling();
    double waiting = 0;
    double inner = tiling.loopSteps();
    double lastShare = 1;
    for (int index : tiling.order) {
      int own = tiling.steps(index);
      double fetching = 0;
      for (int r = 0; r < plan.reads().size(); r++) {
        ReadPlan read = plan.reads().get(r);
        if (read.tiles() > 1 && read.stepsPerFetch() <= inner) {
          fetching += reads.roundByRead.get(r);
        }
      }
      double queued = compute / steps * (lastShare + Math.max(0, reads.ahead - 2));
      waiting += steps / inner / own * (own - 1) * Math.max(0, fetching - queued);
      double warps = warpsOfFirstTau(tiling, index);
      lastShare *= (warps - (own - 1) * tiling.count(index)) * own / warps;
      inner *= own;
    }
    return waiting;
  }

  /**
   * A fetch starts only when the dispatcher comes to it. If a tile lasts for more steps than are
   * queued, the rest of them and the next tile's fetch take turns.
   */
  private double behindTheQueue(Plan plan, Reads reads, double paced, double steps) {
    double queued =
        (double) build.queuedSteps() / plan.tiling().usedTaus() + Layout.MAX_TILES / 2.0;
    double longest = 0;
    for (int r = 0; r < plan.reads().size(); r++) {
      double perFetch = plan.reads().get(r).stepsPerFetch();
      if (perFetch > queued && perFetch < steps) {
        longest = Math.max(longest, reads.laterByRead.get(r) + paced * (1 - queued / perFetch));
      }
    }
    return longest;
  }

  /** The part of a total that falls to one kind of block, if it grows with the given indices. */
  private static double share(Tiling tiling, int ragged, int edges, IntPredicate growsWith) {
    double share = 1;
    for (int index = 0; index < tiling.parallel(); index++) {
      if ((ragged >> index & 1) != 0) {
        int full = tiling.steps(index) - 1;
        double inner =
            growsWith.test(index)
                ? full * tiling.count(index) / warpsOfFirstTau(tiling, index)
                : full / (full + 1.0);
        share *= (edges >> index & 1) != 0 ? 1 - inner : inner;
      }
    }
    return share;
  }

  private Reads reads(Plan plan, double steps) {
    Reads sum = new Reads();
    for (ReadPlan read : plan.reads()) {
      FetchTraffic.Fetch fetch =
          new FetchTraffic(build, memory.of(read.access().tensor())).fetch(read, skew);
      double fetches = read.fetches();
      double rounds = steps / read.stepsPerFetch();
      double perRound = fetches / rounds * fetch.cycles();
      sum.first += perRound;
      sum.later += (rounds - 1) * perRound;
      sum.lines += fetches * fetch.lines();
      sum.dram += fetches * fetch.dramCycles();
      sum.laterByRead.add((rounds - 1) * perRound);
      sum.roundByRead.add(perRound);
      sum.stolen += rounds * stolenCycles(plan, read);
      if (read.tiles() == 1 && !read.isLate()) {
        sum.exposed += (rounds - 1) * (perRound + REFILL_CYCLES + memory.latency());
      } else if (read.stepsPerFetch() == 1) {
        sum.ahead = Math.min(sum.ahead, read.tiles());
      }
    }
    // Whatever is fetched behind a tile that had to wait is late as well.
    sum.exposed += Math.min(sum.exposed, sum.later / plan.tiling().loopSteps());
    return sum;
  }

  private Stores stores(Plan plan, double ownWarps) {
    Tiling tiling = plan.tiling();
    Batching batching = plan.batching();
    Stores sum = new Stores();
    sum.shareOfSteps = 1 / tiling.loopSteps();
    for (StorePlan store : plan.stores()) {
      double perWarp = 1;
      double allWarps = 1;
      for (int index = 0; index < tiling.indices(); index++) {
        if (index < tiling.parallel()) {
          allWarps *= tiling.warps(index);
        } else if (store.group().stride(index) != 0) {
          perWarp *= tiling.extent(index);
          sum.shareOfSteps = Math.min(1, sum.shareOfSteps * tiling.tiles(index));
        }
      }
      StoreTraffic.Cost cost =
          new StoreTraffic(build, memory.of(store.access().tensor()), store, batching)
              .cost(allWarps * perWarp, skew);
      double taps = store.group().taps();
      double sending = cost.chunks() + (build.sram() == BuildConfig.Sram.DUAL ? 0 : 2 * taps);
      double batches =
          batching.taps().isBatched() ? 1 / batching.points() / plan.stores().size() : taps;
      double roundTrip = sending + taps + batches * (plan.program().storeLatency() + BATCH_LATENCY);
      sum.pipeline += ownWarps * perWarp * Math.max(sending, roundTrip / 2);
      sum.stalls +=
          ownWarps * perWarp / batching.stepPoints() * stallAtStepEnd(plan, sending, perWarp);
      sum.bus += cost.busCycles();
      sum.dram += cost.dramCycles();
      sum.spareLines += cost.spareLines();
      sum.tail +=
          Math.max(cost.busCycles(), cost.dramCycles())
              / (allWarps * perWarp)
              * batching.points()
              * tiling.usedTaus();
    }
    return sum;
  }

  /** A step's last batch may be short, and the next then finds the one before still leaving. */
  private static double stallAtStepEnd(Plan plan, double sending, double pointsPerWarp) {
    Batching batching = plan.batching();
    double last = batching.stepPoints() % batching.fullPoints();
    if (last == 0 || last == batching.stepPoints()) {
      return 0;
    }
    double filling =
        (last + 1) * plan.program().cyclesPerWarp() / pointsPerWarp
            + plan.program().prologueCycles();
    return Math.max(0, batching.fullPoints() * sending + BATCH_LATENCY / 2.0 - filling);
  }

  /** What the instructions of a plan's form take on all lanes, or its data on the bus, if more. */
  double leastCycles(Plan plan) {
    Kernel kernel = plan.kernel();
    double moving = 0;
    for (ReadPlan read : plan.reads()) {
      moving += leastCycles(read.access().tensor(), read.elements());
    }
    for (StorePlan store : plan.stores()) {
      double elements = (double) store.group().taps() / store.group().halves();
      for (int index = 0; index < kernel.indices().size(); index++) {
        elements *= store.access().flatStride(index) == 0 ? 1 : kernel.extent(index);
      }
      moving += leastCycles(store.access().tensor(), elements);
    }
    boolean isDense = plan.form().dense() != null;
    return Math.max(
        moving, isDense ? (double) plan.form().points(build) / build.alus() : plan.issueCycles());
  }

  private double leastCycles(TensorDecl tensor, double elements) {
    return elements
        * tensor.type().bytes()
        / Short.BYTES
        / Math.min(build.lineWords(), memory.of(tensor).wordsPerCycle());
  }

  private static double prologueCycles(Plan plan, double ownWarps) {
    if (plan.program().prologueCycles() == 0) {
      return 0;
    }
    double runs = ownWarps;
    for (int index : plan.insidePrologue()) {
      runs *= plan.tiling().steps(index) / warpsOfFirstTau(plan.tiling(), index);
    }
    return runs * plan.program().prologueCycles();
  }

  /** The program's cycles, and the stalls at the partial-sum SRAM. */
  private static double cyclesPerWarp(Plan plan) {
    Tiling tiling = plan.tiling();
    double cycles = plan.program().cyclesPerWarp();
    if (plan.savedRegisters() == 0) {
      return cycles;
    }
    double visits = tiling.loopSteps();
    for (int loop = 0; loop < tiling.outerLoops(); loop++) {
      visits *= tiling.extent(tiling.parallel() + loop);
    }
    // A lone visit waits for its own save, and a visit of one cycle for the port.
    int port = tiling.visits() == 1 ? 2 : cycles < 2 * visits ? 1 : 0;
    return cycles + visits * (plan.program().restoreCycles(tiling.outerLoops()) + port);
  }

  /** No plan with this tiling takes fewer cycles than the first TAU has warps and points. */
  static double leastCycles(Tiling tiling) {
    double cycles = warpsOfFirstTau(tiling);
    for (int index = tiling.parallel(); index < tiling.indices(); index++) {
      cycles *= tiling.warps(index);
    }
    return cycles;
  }

  private static double warpsOfFirstTau(Tiling tiling) {
    double warps = 1;
    for (int index = 0; index < tiling.parallel(); index++) {
      warps *= warpsOfFirstTau(tiling, index);
    }
    return warps;
  }

  /** The first TAU's blocks are never smaller than another's. */
  private static double warpsOfFirstTau(Tiling tiling, int index) {
    int fullSteps = tiling.steps(index) - 1;
    int left = tiling.warps(index) - fullSteps * tiling.grid(index) * tiling.count(index);
    return fullSteps * tiling.count(index) + Math.min(left, tiling.count(index));
  }

  /** A fill steals a cycle a row if all banks are always read, and hardly any if few are. */
  private double stolenCycles(Plan plan, ReadPlan filled) {
    double busiest = 0;
    for (ReadPlan read : plan.reads()) {
      boolean sameBanks =
          plan.tiling().pipeline(read.group()) == plan.tiling().pipeline(filled.group());
      if (sameBanks && plan.program().readsInBody(read.group())) {
        double banks = 1;
        int word = build.bankBytes(plan.tiling().pipeline(read.group()));
        for (int stride : read.layout().laneStrides()) {
          banks *= Math.abs(stride) < word ? 1 : 2;
        }
        busiest = Math.max(busiest, banks / build.lanes());
      }
    }
    return build.sram() == BuildConfig.Sram.DUAL ? 0 : 1 + filled.rows() * busiest;
  }
}
