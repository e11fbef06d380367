package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import merit.compiler.bank.BankLayout;
import merit.compiler.bank.KnownLayouts;
import merit.compiler.program.Program;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.kernel.Access;
import org.jspecify.annotations.Nullable;

/** How one read, or one group of taps, is fetched and buffered under a tiling. */
public final class ReadPlan {
  private final int group;
  private final ReadShape shape;
  private final Tiling tiling;
  private final Tiling fetched;
  private final Box box;
  private final BankLayout layout;
  private final int rows;
  private final int keptIndices;
  private final boolean late;

  // Set by the planner when it shares out the buffer.
  int tiles = 1;
  int firstRow;

  private ReadPlan(
      int group,
      ReadShape shape,
      Tiling tiling,
      Box box,
      BankLayout layout,
      Program program,
      int rowBytes) {
    this.group = group;
    this.shape = shape;
    this.tiling = tiling;
    fetched = tiling.asFetched(group);
    this.box = box;
    this.layout = layout;
    rows = Tiling.ceilDiv(layout.bytes(), rowBytes);
    int kept = 0;
    boolean onlyLastIsUsed = true;
    for (; kept < tiling.indices(); kept++) {
      int index = tiling.fromFastest(kept);
      if (tiling.steps(index) > 1) {
        if (shape.dependsOn(index) && fetched.steps(index) > 1) {
          break;
        }
        onlyLastIsUsed &= kept < program.loopsBeforeUse(group);
      }
    }
    keptIndices = kept;
    late = onlyLastIsUsed && stepsPerFetch() > 1;
  }

  /** The plan, if the footprint fits the buffer in a layout that the butterfly routes. */
  static Optional<ReadPlan> of(
      int group,
      ReadShape shape,
      Tiling tiling,
      Program program,
      BuildConfig build,
      @Nullable DenseLanes dense,
      KnownLayouts layouts) {
    int pipeline = tiling.pipeline(group);
    int word = build.bankBytes(pipeline);
    Box.Words words =
        dense == null ? Box.Words.ANY : new Box.Words(dense.contiguousIndex(group), word);
    List<Tiling.LaneBit> lanes =
        dense == null ? tiling.laneBits() : dense.positionBits(tiling, group);
    int element = shape.elementBytes();
    BankLayout.Sizes sizes =
        new BankLayout.Sizes(
            element, word, element * words.elements(), 1 << build.bufferBits(pipeline));
    for (Box.Separation separation : Box.Separation.values()) {
      boolean joins = separation == Box.Separation.JOINED;
      if (joins && !shape.canJoinPaddedAxis(tiling.asFetched(group))) {
        continue;
      }
      Box box = new Box(shape, tiling.asFetched(group), separation, words);
      int[] lengths = new int[box.dims().size()];
      double bytes = element;
      for (int d = 0; d < lengths.length; d++) {
        bytes *= (double) box.dims().get(d).length();
        lengths[d] = (int) box.dims().get(d).length();
      }
      if (lengths.length > build.get(Feature.TILE_DIMS)
          || bytes > sizes.capacity()
          || !isAligned(box, tiling.asFetched(group), words)) {
        if (joins) {
          continue;
        }
        break;
      }
      Optional<BankLayout> layout = layouts.find(lengths, laneSteps(box, lanes, build), sizes);
      if (layout.isPresent()) {
        return Optional.of(
            new ReadPlan(group, shape, tiling, box, layout.get(), program, word * build.lanes()));
      }
    }
    return Optional.empty();
  }

  /** A padded axis keeps all its indices in one dimension, so it can break what was asked. */
  private static boolean isAligned(Box box, Tiling tiling, Box.Words words) {
    for (int index = 0; words.along() >= 0 && index < tiling.indices(); index++) {
      boolean splitsWords =
          tiling.tile(index) > 1
              && box.dimOf(index) == 0
              && box.step(index) % words.elements() != 0;
      if (splitsWords != (index == words.along())) {
        return false;
      }
    }
    return true;
  }

  private static List<BankLayout.LaneStep> laneSteps(
      Box box, List<Tiling.LaneBit> lanes, BuildConfig build) {
    List<BankLayout.LaneStep> steps = new ArrayList<>();
    for (Tiling.LaneBit lane : lanes) {
      steps.add(
          new BankLayout.LaneStep(
              box.dimOf(lane.index()), (int) box.step(lane.index()) << lane.bit()));
    }
    while (steps.size() < build.laneBits()) {
      steps.add(new BankLayout.LaneStep(0, 0));
    }
    return steps;
  }

  /** The group's number in the form. */
  public int group() {
    return group;
  }

  public Access access() {
    return shape.access();
  }

  public boolean dependsOn(int index) {
    return shape.dependsOn(index);
  }

  /** The tiling that the footprint is for. */
  public Tiling fetched() {
    return fetched;
  }

  public Box box() {
    return box;
  }

  public BankLayout layout() {
    return layout;
  }

  /** Bank rows in one tile. */
  public int rows() {
    return rows;
  }

  /** Tiles in the channel's circular FIFO. */
  public int tiles() {
    return tiles;
  }

  public int firstRow() {
    return firstRow;
  }

  /** A tile stays in the buffer while this many of the fastest indices go through their steps. */
  public int keptIndices() {
    return keptIndices;
  }

  /** Only the last of those steps reads the tile, so it is fetched for that one. */
  public boolean isLate() {
    return late;
  }

  public double stepsPerFetch() {
    double steps = 1;
    for (int n = 0; n < keptIndices; n++) {
      steps *= tiling.steps(tiling.fromFastest(n));
    }
    return steps;
  }

  /** The TAUs that each fetch serves. */
  public int sharers() {
    int taus = 1;
    for (int index = 0; index < tiling.parallel(); index++) {
      taus *= dependsOn(index) ? 1 : tiling.grid(index);
    }
    return taus;
  }

  /** Tiles read from DRAM in the whole run. */
  public double fetches() {
    double fetches = 1;
    for (int n = 0; n < tiling.indices(); n++) {
      int index = tiling.fromFastest(n);
      fetches *=
          dependsOn(index) ? fetched.tiles(index) : n < keptIndices ? 1 : tiling.steps(index);
    }
    return fetches;
  }

  /** Whether some point reads outside the tensor. */
  public boolean pads() {
    return !shape.paddedAxes().isEmpty();
  }

  public int elementBytes() {
    return shape.elementBytes();
  }

  /** The shape of the smallest box of the tensor that holds what one tile reads. */
  public long[] footprint() {
    return access()
        .transform()
        .footprint(IntStream.range(0, shape.indices()).map(j -> shape.tile(fetched, j)).toArray());
  }

  /** About how many different elements the whole run reads. */
  double elements() {
    return shape.elements();
  }

  /** Buffer bytes from the group's lowest corner to one of its taps. */
  int tapOffset(Access tap) {
    return (int)
        IntStream.range(tiling.indices(), shape.indices())
            .mapToLong(j -> shape.valueAt(tap, j) * bufferStride(j))
            .sum();
  }

  /** Whether one tile serves the whole run. */
  boolean isResident() {
    return keptIndices == tiling.indices();
  }

  /** Buffer bytes per value of an index. */
  public long bufferStride(int index) {
    int dim = box.dimOf(index);
    return dim < 0 || shape.tile(fetched, index) == 1
        ? 0
        : box.step(index) * layout.pitches().get(dim);
  }
}
