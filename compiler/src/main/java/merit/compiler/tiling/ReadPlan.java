package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import merit.compiler.bank.BankLayout;
import merit.compiler.program.Program;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Access;
import merit.ref.kernel.Limits;

/** How one read is fetched and buffered under a tiling. */
public final class ReadPlan {
  private final int read;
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
      int read, ReadShape shape, Tiling tiling, Box box, BankLayout layout, Program program) {
    this.read = read;
    this.shape = shape;
    this.tiling = tiling;
    fetched = tiling.asFetched(read);
    this.box = box;
    this.layout = layout;
    rows = Tiling.ceilDiv(layout.words(), 1 << layout.hash().bankBits());
    int kept = 0;
    boolean onlyLastIsUsed = true;
    for (; kept < tiling.indices(); kept++) {
      int index = tiling.fromFastest(kept);
      if (tiling.steps(index) > 1) {
        if (shape.dependsOn(index) && fetched.steps(index) > 1) {
          break;
        }
        onlyLastIsUsed &= kept < program.loopsBeforeUse(read);
      }
    }
    keptIndices = kept;
    late = onlyLastIsUsed && stepsPerFetch() > 1;
  }

  /** The plan, if the footprint fits the buffer in a layout that the butterfly routes. */
  static Optional<ReadPlan> of(
      int read, ReadShape shape, Tiling tiling, Program program, BuildConfig build) {
    int capacity = build.readWords(tiling.pipeline(read));
    for (Box.Separation separation : Box.Separation.values()) {
      Box box = new Box(shape, tiling.asFetched(read), separation);
      int[] lengths = new int[box.dims().size()];
      double words = 1;
      for (int d = 0; d < lengths.length; d++) {
        words *= (double) box.dims().get(d).length();
        lengths[d] = (int) box.dims().get(d).length();
      }
      if (lengths.length > Limits.RANK || words > capacity) {
        break;
      }
      Optional<BankLayout> layout =
          BankLayout.find(lengths, laneSteps(box, tiling, build), build.maxHash(), capacity);
      if (layout.isPresent()) {
        return Optional.of(new ReadPlan(read, shape, tiling, box, layout.get(), program));
      }
    }
    return Optional.empty();
  }

  private static List<BankLayout.LaneStep> laneSteps(Box box, Tiling tiling, BuildConfig build) {
    List<BankLayout.LaneStep> steps = new ArrayList<>();
    for (int index : tiling.laneOrder) {
      for (int bit = 0; bit < tiling.laneBits(index); bit++) {
        steps.add(new BankLayout.LaneStep(box.dimOf(index), (int) box.step(index) << bit));
      }
    }
    while (steps.size() < build.laneBits()) {
      steps.add(new BankLayout.LaneStep(0, 0));
    }
    return steps;
  }

  /** The read's number in the kernel. */
  public int read() {
    return read;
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

  /** Whether one tile serves the whole run. */
  boolean isResident() {
    return keptIndices == tiling.indices();
  }

  /** Buffer words per value of an index. */
  public long bufferStride(int index) {
    int dim = box.dimOf(index);
    return dim < 0 || fetched.tile(index) == 1 ? 0 : box.step(index) * layout.pitches().get(dim);
  }
}
