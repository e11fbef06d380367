package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import merit.compiler.form.Form;
import merit.compiler.program.Program;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/** Random small changes to a tiling. The {@link Planner} decides whether a result can run. */
final class TilingMoves {
  private static final int MAX_COUNT = 1 << Layout.COUNT_BITS;

  private final BuildConfig build;
  private final SplittableRandom random;
  private final Program forOneStep;
  private final @Nullable DenseLanes dense;
  private final int reads;
  private final List<Integer> outerLoopChoices = new ArrayList<>();

  TilingMoves(
      Form form,
      BuildConfig build,
      Program program,
      Program forOneStep,
      @Nullable DenseLanes dense,
      SplittableRandom random) {
    Kernel kernel = form.kernel();
    this.forOneStep = forOneStep;
    this.dense = dense;
    this.build = build;
    this.random = random;
    reads = form.groups().size();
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
    if (dense != null) {
      dense.arrange(tiling, random);
    }
    for (int tries = 0; dense == null && tries < 8 * build.laneBits(); tries++) {
      addLaneBit(tiling, random.nextBoolean() ? favourite : anyParallel(tiling));
    }
    for (int tries = 0; tries < 4; tries++) {
      int index = anyParallel(tiling);
      int room =
          Math.min(build.taus() / (tiling.usedTaus() / tiling.grid[index]), tiling.warps(index));
      tiling.grid[index] = tries == 0 ? 1 + random.nextInt(room) : room;
    }
    changeOuterLoops(tiling);
    tiling.batchBits = Math.max(0, build.batchBits() - random.nextInt(3));
    if (random.nextInt(3) == 0) {
      // These two pay only together, so single moves would seldom find them.
      tiling.spanning = random.nextInt(1 << reads);
      swap(tiling.order);
    }
    if (forOneStep.prologueCycles() > 0 && random.nextInt(3) > 0) {
      favourPrologue(tiling);
    }
    return tiling;
  }

  /** A prologue only pays with whole loops, and with its indices the slowest. */
  private void favourPrologue(Tiling tiling) {
    int[] order =
        Arrays.stream(tiling.order)
            .boxed()
            .sorted(Comparator.comparing(forOneStep::prologueDependsOn))
            .mapToInt(index -> index)
            .toArray();
    System.arraycopy(order, 0, tiling.order, 0, order.length);
    if (IntStream.range(tiling.parallel(), tiling.indices())
        .allMatch(j -> tiling.warps(j) <= MAX_COUNT)) {
      for (int index = tiling.parallel(); index < tiling.indices(); index++) {
        tiling.counts[index] = tiling.warps(index);
      }
    }
  }

  private void rareChange(Tiling tiling) {
    switch (random.nextInt(6)) {
      case 0 -> swap(tiling.laneOrder);
      case 1 -> changeOuterLoops(tiling);
      case 2 -> tiling.spanning = random.nextInt(1 << reads);
      case 3, 4 -> tiling.batchBits = random.nextInt(build.batchBits() + 1);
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
      points /= tiling.warps(index);
      if (tiling.counts[index] < tiling.warps(index)) {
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
    if (dense != null) {
      int[] tiles = IntStream.range(0, tiling.parallel()).map(tiling::tile).toArray();
      dense.arrange(tiling, random);
      for (int index = 0; index < tiles.length; index++) {
        tiling.counts[index] = Tiling.ceilDiv(tiles[index], 1 << tiling.laneBits[index]);
        scale(tiling, index, 1);
      }
      return;
    }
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
