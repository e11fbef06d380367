package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import merit.compiler.form.Form;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;

/**
 * The compiler's free choices for one kernel. Arrays are by kernel index. The search changes only
 * fresh copies, so a tiling that others can see never changes.
 */
public final class Tiling {
  /** Warps of a parallel index, or points of a {@code for} index, in one tile. */
  final int[] counts;

  /** For the innermost loop of a dense sum, the terms of a point count as its lanes. */
  final int[] laneBits;

  /** TAUs side by side. */
  final int[] grid;

  /** The parallel indices, from the one that steps fastest. */
  final int[] order;

  /** The parallel indices, from the one in the lowest lane bits. */
  final int[] laneOrder;

  /** Loops that are whole in a tile although one inside them is cut. */
  int outerLoops;

  /** Bit r is the read pipeline of group r. */
  int pipelines;

  /**
   * Bit r: the tile of group r spans the loop that is cut, so that later blocks can use it again.
   */
  int spanning;

  /** A batch of stores has at most 2 to this power rows, or those of one point. */
  int batchBits;

  private final int[] extents;
  private final int groups;
  private final int loopSlots;

  /** A bit of the lane number, which adds 2^bit to an index. */
  public record LaneBit(int index, int bit) {}

  /** One point a tile, on one lane of one TAU. Every kernel can run like this. */
  Tiling(Form form, BuildConfig build) {
    Kernel kernel = form.kernel();
    groups = form.groups().size();
    loopSlots = build.loopSlots();
    extents = kernel.extents();
    counts = ones(extents.length);
    grid = ones(extents.length);
    laneBits = IntStream.range(0, extents.length).map(j -> form.termBits(build, j)).toArray();
    Access store = kernel.stores().isEmpty() ? null : kernel.stores().get(0);
    order =
        IntStream.range(0, kernel.parallelCount())
            .boxed()
            .sorted(
                Comparator.comparingLong(j -> store == null ? 0 : Math.abs(store.flatStride(j))))
            .mapToInt(j -> j)
            .toArray();
    laneOrder = order.clone();
    pipelines = 0b1010 & ((1 << groups) - 1);
  }

  Tiling(Tiling other) {
    this(other, other.extents);
  }

  private Tiling(Tiling other, int[] extents) {
    this.extents = extents;
    groups = other.groups;
    loopSlots = other.loopSlots;
    counts = other.counts.clone();
    laneBits = other.laneBits.clone();
    grid = other.grid.clone();
    order = other.order.clone();
    laneOrder = other.laneOrder.clone();
    outerLoops = other.outerLoops;
    pipelines = other.pipelines;
    spanning = other.spanning;
    batchBits = other.batchBits;
  }

  /**
   * The tiling by which a read is fetched: this one, or one in which its only cut loop is whole.
   */
  Tiling asFetched(int group) {
    for (int index = parallel(); (spanning >> group & 1) != 0 && index < indices(); index++) {
      if (tiles(index) > 1 && tiles(index) == loopSteps()) {
        Tiling whole = new Tiling(this);
        whole.counts[index] = warps(index);
        return whole;
      }
    }
    return this;
  }

  boolean hasLoopsOf(Tiling other) {
    return parallel() == other.parallel()
        && Arrays.equals(
            extents, parallel(), indices(), other.extents, parallel(), other.indices());
  }

  /** The other's choices, cut down to these extents. */
  Tiling like(Tiling other) {
    Tiling like = new Tiling(other, extents);
    for (int index : order) {
      like.counts[index] = Math.min(like.counts[index], like.warps(index));
      like.grid[index] = Math.min(like.grid[index], like.tiles(index));
    }
    return like;
  }

  Tiling withBatchBits(int bits) {
    Tiling other = new Tiling(this);
    other.batchBits = bits;
    return other;
  }

  /** If the first parallel index is the slower: with the second moved behind it, or swapped. */
  List<Tiling> withBefore(int first, int second) {
    int slow = slot(first) - loopSlots;
    int fast = slot(second) - loopSlots;
    if (slow < fast) {
      return List.of();
    }
    Tiling moved = new Tiling(this);
    System.arraycopy(order, fast + 1, moved.order, fast, slow - fast);
    moved.order[slow] = second;
    Tiling swapped = new Tiling(this);
    swapped.order[slow] = second;
    swapped.order[fast] = first;
    return List.of(moved, swapped);
  }

  public int indices() {
    return extents.length;
  }

  public int parallel() {
    return order.length;
  }

  public int extent(int index) {
    return extents[index];
  }

  public int count(int index) {
    return counts[index];
  }

  public int laneBits(int index) {
    return laneBits[index];
  }

  public int grid(int index) {
    return grid[index];
  }

  public int outerLoops() {
    return outerLoops;
  }

  /** Whether the points run out of their order: all of the outer loops for each inner tile. */
  public boolean interleaves() {
    return outerLoops > 0 && loopSteps() > 1;
  }

  /** Index values in a tile. */
  public int tile(int index) {
    return counts[index] << laneBits[index];
  }

  /** Warps or points along the whole extent. */
  public int warps(int index) {
    return ceilDiv(extents[index], 1 << laneBits[index]);
  }

  public int tiles(int index) {
    return ceilDiv(warps(index), counts[index]);
  }

  /** Tiles that each TAU goes through. */
  public int steps(int index) {
    return ceilDiv(tiles(index), grid[index]);
  }

  /** The index's place in the descriptor. */
  public int slot(int index) {
    if (index >= parallel()) {
      return indices() - 1 - index;
    }
    int place = 0;
    while (order[place] != index) {
      place++;
    }
    return loopSlots + place;
  }

  /** The index that steps n-th fastest. */
  public int fromFastest(int n) {
    int loops = indices() - parallel();
    return n < loops ? indices() - 1 - n : order[n - loops];
  }

  /** The lowest lane bit that steps along a parallel index. */
  public int laneShift(int index) {
    int shift = 0;
    for (int place = 0; laneOrder[place] != index; place++) {
      shift += laneBits[laneOrder[place]];
    }
    return shift;
  }

  /** The bits of the lane number that are in use, from the lowest. */
  public List<LaneBit> laneBits() {
    List<LaneBit> bits = new ArrayList<>();
    for (int index : laneOrder) {
      for (int bit = 0; bit < laneBits[index]; bit++) {
        bits.add(new LaneBit(index, bit));
      }
    }
    return bits;
  }

  int groups() {
    return groups;
  }

  public int usedLaneBits() {
    int bits = 0;
    for (int index : order) {
      bits += laneBits[index];
    }
    return bits;
  }

  public int usedTaus() {
    int taus = 1;
    for (int index : order) {
      taus *= grid[index];
    }
    return taus;
  }

  public int pipeline(int group) {
    return pipelines >> group & 1;
  }

  public int channel(int group) {
    int sameBefore = (pipeline(group) == 1 ? pipelines : ~pipelines) & ((1 << group) - 1);
    return pipeline(group) * Layout.CHANNELS_PER_PIPELINE + Integer.bitCount(sameBefore);
  }

  /** The accumulation tiles of one block. */
  public double loopSteps() {
    double steps = 1;
    for (int index = parallel(); index < indices(); index++) {
      steps *= tiles(index);
    }
    return steps;
  }

  /** The visits in one step: its warps, times the points of the outer loops. */
  public double visits() {
    double visits = 1;
    for (int index = 0; index < parallel() + outerLoops; index++) {
      visits *= counts[index];
    }
    return visits;
  }

  static int ceilDiv(int a, int b) {
    return (a + b - 1) / b;
  }

  private static int[] ones(int length) {
    int[] ones = new int[length];
    Arrays.fill(ones, 1);
    return ones;
  }
}
