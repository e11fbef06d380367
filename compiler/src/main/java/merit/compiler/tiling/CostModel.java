package merit.compiler.tiling;

import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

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

  /** The write pipeline holds two warps, from launch until their last line. */
  private static final int STORE_LATENCY = 6;

  private final BuildConfig build;
  private final MemoryTraits memory;
  private final Traffic traffic;

  CostModel(BuildConfig build, MemoryTraits memory) {
    this.build = build;
    this.memory = memory;
    traffic = new Traffic(build, memory);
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
    double loopSteps = tiling.loopSteps();
    double blocks = 1;
    double ownWarps = 1;
    double allWarps = 1;
    for (int index = 0; index < tiling.parallel(); index++) {
      blocks *= tiling.steps(index);
      ownWarps *= warpsOfFirstTau(tiling, index);
      allWarps *= tiling.warps(index);
    }
    double steps = blocks * loopSteps;
    double compute = ownWarps * plan.program().cyclesPerWarp();
    if (plan.savedRegisters() > 0) {
      int stall =
          plan.program().restoreCycles(tiling.outerLoops()) + (tiling.visits() == 1 ? 2 : 0);
      compute += ownWarps * loopSteps * outerPoints(tiling) * stall;
    }

    double fetching = 0;
    double reading = 0;
    double lines = 0;
    double startup = 0;
    double exposed = 0;
    double stepsAhead = Layout.MAX_TILES;
    for (ReadPlan read : plan.reads()) {
      Traffic.Fetch fetch = traffic.fetch(read, tiling);
      double rounds = steps / read.stepsPerFetch();
      double perRound = read.fetches() / rounds * fetch.cycles();
      lines += read.fetches() * fetch.lines();
      reading += read.fetches() * fetch.dramCycles();
      fetching += (rounds - 1) * perRound;
      startup += perRound;
      compute += rounds * stolenCycles(plan, read);
      if (read.tiles() == 1 && !read.isLate()) {
        exposed += (rounds - 1) * (perRound + REFILL_CYCLES + memory.latency());
      } else if (read.stepsPerFetch() == 1) {
        stepsAhead = Math.min(stepsAhead, read.tiles());
      }
    }
    // Whatever is fetched behind a tile that had to wait is late as well.
    exposed += exposed > 0 ? Math.min(exposed, fetching / loopSteps) : 0;

    double storing = 0;
    double writing = 0;
    double sending = 0;
    boolean storesAtEnd = true;
    for (StorePlan store : plan.stores()) {
      Traffic.Store cost = traffic.store(store, tiling);
      double perWarp = 1;
      for (int index = tiling.parallel(); index < tiling.indices(); index++) {
        boolean moves = store.access().flatStride(index) != 0;
        perWarp *= moves ? tiling.extent(index) : 1;
        storesAtEnd &= !moves || index < tiling.parallel() + tiling.outerLoops();
      }
      storing +=
          ownWarps
              * perWarp
              * Math.max(cost.pipelineCycles(), (cost.pipelineCycles() + STORE_LATENCY) / 2);
      sending += allWarps * perWarp * cost.busCycles();
      writing += allWarps * perWarp * cost.dramCycles();
    }

    double dispatch = steps * Math.max(DISPATCH_CYCLES * tiling.usedTaus(), 2 * DISPATCH_CYCLES);
    double refill = (compute + fetching + steps * (REFILL_CYCLES + memory.latency())) / stepsAhead;
    double paced = Math.max(compute, Math.max(dispatch, steps > stepsAhead ? refill : 0));
    double storeShare = storesAtEnd ? 1 / loopSteps : 1;
    double laterReads = reading * fetching / Math.max(1, fetching + startup);
    double storeSteps =
        overlap(
            Math.max(paced * storeShare, storing),
            Math.max(Math.max(fetching * storeShare, sending), laterReads * storeShare + writing));
    double cycles = (1 - storeShare) * overlap(paced, fetching) + storeSteps;
    // When the memory sets the pace, the last step's work still follows the last fetch.
    cycles = Math.max(cycles, fetching + compute / steps);
    cycles += startup + exposed + FIXED_CYCLES + 2 * memory.latency();
    return new Estimate(cycles, compute, reading + writing, 2 * lines * build.lineWords());
  }

  /** The first TAU's blocks are never smaller than another's. */
  private static double warpsOfFirstTau(Tiling tiling, int index) {
    int fullSteps = tiling.steps(index) - 1;
    int left = tiling.warps(index) - fullSteps * tiling.grid(index) * tiling.count(index);
    return fullSteps * tiling.count(index) + Math.min(left, tiling.count(index));
  }

  private static double outerPoints(Tiling tiling) {
    double points = 1;
    for (int loop = 0; loop < tiling.outerLoops(); loop++) {
      points *= tiling.extent(tiling.parallel() + loop);
    }
    return points;
  }

  /** A fill steals a cycle a row if all banks are always read, and hardly any if few are. */
  private double stolenCycles(Plan plan, ReadPlan filled) {
    double busiest = 0;
    for (ReadPlan read : plan.reads()) {
      boolean sameBanks =
          plan.tiling().pipeline(read.read()) == plan.tiling().pipeline(filled.read());
      if (sameBanks && plan.program().readsInBody(read.read())) {
        double banks = 1;
        for (int stride : read.layout().laneStrides()) {
          banks *= stride == 0 ? 1 : 2;
        }
        busiest = Math.max(busiest, banks / build.lanes());
      }
    }
    return build.sram() == BuildConfig.Sram.DUAL ? 0 : 1 + filled.rows() * busiest;
  }
}
