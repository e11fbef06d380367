package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import merit.compiler.program.Program;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Kernel;

/** Random small changes to a tiling. Each result is legal, though it may not fit the buffers. */
final class TilingMoves {
  private static final int MAX_COUNT = 1 << Layout.COUNT_BITS;

  private final BuildConfig build;
  private final SplittableRandom random;
  private final int reads;
  private final List<Integer> outerLoopChoices = new ArrayList<>();

  TilingMoves(Kernel kernel, BuildConfig build, Program program, SplittableRandom random) {
    this.build = build;
    this.random = random;
    reads = kernel.reads().size();
    outerLoopChoices.add(0);
    for (int outer = 1; outer < kernel.product().loops(); outer++) {
      if (kernel.extent(kernel.parallelCount() + outer - 1) > MAX_COUNT) {
        break;
      } else if (program.canInterleave(outer)) {
        outerLoopChoices.add(outer);
      }
    }
  }

  /** One to three changes at once, since buffers are usually full and growth needs shrinking. */
  Tiling neighbour(Tiling from) {
    Tiling tiling = new Tiling(from);
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int kind = random.nextInt(20);
      if (kind < 5) {
        scaleLoops(tiling, factor());
      } else if (kind < 10) {
        scale(tiling, anyParallel(tiling), factor());
      } else if (kind < 13) {
        double factor = factor();
        scale(tiling, anyParallel(tiling), factor);
        scale(tiling, anyParallel(tiling), 1 / factor);
      } else if (kind < 15) {
        moveLaneBit(tiling);
      } else if (kind < 17) {
        moveTaus(tiling);
      } else if (kind < 18) {
        swap(tiling.order);
      } else {
        rareChange(tiling);
      }
    }
    for (int index : tiling.order) {
      tiling.grid[index] = Math.min(tiling.grid[index], tiling.tiles(index));
    }
    return tiling;
  }

  /** A fresh start: all lanes and TAUs handed out at random, and the smallest tiles. */
  Tiling start(Tiling plainest) {
    Tiling tiling = new Tiling(plainest);
    int favourite = anyParallel(tiling);
    for (int tries = 0; tries < 8 * build.laneBits(); tries++) {
      addLaneBit(tiling, random.nextBoolean() ? favourite : anyParallel(tiling));
    }
    for (int tries = 0; tries < 4; tries++) {
      int index = anyParallel(tiling);
      int room =
          Math.min(build.taus() / (tiling.usedTaus() / tiling.grid[index]), tiling.warps(index));
      tiling.grid[index] = tries == 0 ? 1 + random.nextInt(room) : room;
    }
    changeOuterLoops(tiling);
    if (random.nextInt(3) == 0) {
      // These two pay only together, so single moves would seldom find them.
      tiling.spanning = random.nextInt(1 << reads);
      swap(tiling.order);
    }
    return tiling;
  }

  private void rareChange(Tiling tiling) {
    switch (random.nextInt(4)) {
      case 0 -> swap(tiling.laneOrder);
      case 1 -> changeOuterLoops(tiling);
      case 2 -> tiling.spanning = random.nextInt(1 << reads);
      default -> {
        int pipelines = random.nextInt(1 << reads);
        int second = Integer.bitCount(pipelines);
        if (Math.max(second, reads - second) <= Layout.CHANNELS_PER_PIPELINE) {
          tiling.pipelines = pipelines;
        }
      }
    }
  }

  private double factor() {
    return random.nextInt(4) == 0
        ? (random.nextBoolean() ? 2 : 0.5)
        : Math.exp(random.nextDouble(-1, 1.2));
  }

  private int anyParallel(Tiling tiling) {
    return random.nextInt(tiling.parallel());
  }

  private void swap(int[] order) {
    int a = random.nextInt(order.length);
    int b = random.nextInt(order.length);
    int index = order[a];
    order[a] = order[b];
    order[b] = index;
  }

  /** Usually shrinks the count as far as the same number of steps allows, to even out the load. */
  private void scale(Tiling tiling, int index, double factor) {
    int most = Math.min(MAX_COUNT, Tiling.ceilDiv(tiling.warps(index), tiling.grid[index]));
    double wanted = tiling.counts[index] * factor + random.nextDouble();
    tiling.counts[index] = (int) Math.max(1, Math.min(most, wanted));
    if (random.nextInt(4) != 0) {
      tiling.counts[index] =
          Tiling.ceilDiv(tiling.warps(index), tiling.grid[index] * tiling.steps(index));
    }
  }

  /** A tile keeps the order of the points: inner loops are whole, one is cut, the rest are 1. */
  private void scaleLoops(Tiling tiling, double factor) {
    int outermost = tiling.parallel() + tiling.outerLoops;
    double points = factor;
    for (int index = outermost; index < tiling.indices(); index++) {
      points *= tiling.counts[index];
      tiling.counts[index] = 1;
    }
    for (int index = tiling.indices() - 1; index >= outermost; index--) {
      scale(tiling, index, points);
      points /= tiling.extent(index);
      if (tiling.counts[index] < tiling.extent(index)) {
        break;
      }
    }
  }

  private void changeOuterLoops(Tiling tiling) {
    int before = tiling.outerLoops;
    tiling.outerLoops = outerLoopChoices.get(random.nextInt(outerLoopChoices.size()));
    for (int loop = 0; loop < Math.max(before, tiling.outerLoops); loop++) {
      int index = tiling.parallel() + loop;
      tiling.counts[index] = loop < tiling.outerLoops ? tiling.extent(index) : 1;
    }
  }

  private void moveLaneBit(Tiling tiling) {
    int from = anyParallel(tiling);
    if (tiling.laneBits[from] > 0
        && (tiling.usedLaneBits() == build.laneBits() || random.nextBoolean())) {
      tiling.laneBits[from]--;
      scale(tiling, from, 2);
    }
    addLaneBit(tiling, anyParallel(tiling));
  }

  private void addLaneBit(Tiling tiling, int index) {
    if (tiling.usedLaneBits() < build.laneBits() && tiling.warps(index) > 1) {
      tiling.laneBits[index]++;
      tiling.counts[index] = Tiling.ceilDiv(tiling.counts[index], 2);
    }
  }

  /** Takes TAUs from one index and gives all that are free to another. */
  private void moveTaus(Tiling tiling) {
    int from = anyParallel(tiling);
    int to = anyParallel(tiling);
    boolean keepSpans = random.nextBoolean();
    setGrid(tiling, from, 1 + random.nextInt(tiling.grid[from]), keepSpans);
    int room = build.taus() / (tiling.usedTaus() / tiling.grid[to]);
    setGrid(tiling, to, Math.min(room, tiling.warps(to)), keepSpans);
  }

  private void setGrid(Tiling tiling, int index, int taus, boolean keepSpan) {
    double factor = keepSpan ? (double) tiling.grid[index] / taus : 1;
    tiling.grid[index] = taus;
    scale(tiling, index, factor);
  }
}
