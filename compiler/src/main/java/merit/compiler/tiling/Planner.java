package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import merit.compiler.bank.KnownLayouts;
import merit.compiler.form.DenseSum;
import merit.compiler.form.Form;
import merit.compiler.form.Forms;
import merit.compiler.program.Program;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a tiling fits the program and the build, and shares out the buffers if it does.
 */
final class Planner {
  private final Form form;
  private final BuildConfig build;
  private final List<ReadShape> shapes;
  private final @Nullable DenseLanes dense;
  private final KnownLayouts layouts;
  private final Map<Integer, Program> programs = new HashMap<>();
  private final Map<Integer, Program> programsWithPrologue = new HashMap<>();

  Planner(Form form, BuildConfig build) {
    this.form = form;
    this.build = build;
    shapes = form.groups().stream().map(taps -> new ReadShape(form.kernel(), taps)).toList();
    layouts = new KnownLayouts(build.maxHash());
    DenseSum sum = form.dense();
    dense = sum == null ? null : new DenseLanes(form, sum, build);
  }

  boolean hasSparseTaps() {
    return shapes.stream().anyMatch(ReadShape::isSparse);
  }

  @Nullable DenseLanes dense() {
    return dense;
  }

  /** The program depends on the tiling only through which reads share a pipeline. */
  Program program(Tiling tiling) {
    return programs.computeIfAbsent(
        tiling.pipelines, key -> Program.of(form, build, tiling::pipeline));
  }

  /** A step that begins in mid-loop could not run a prologue. */
  Program programForOneStep(Tiling tiling) {
    return programsWithPrologue.computeIfAbsent(
        tiling.pipelines, key -> program(tiling).withPrologue());
  }

  /** Why not even the smallest tiles fit. */
  BadInputException refusal(Tiling plainest) {
    Kernel kernel = form.kernel();
    Program program = program(plainest);
    int saved = (plainest.loopSteps() > 1 ? program.savedRegisters(0) : 0) + program.spillRows();
    if (saved > build.psumRows()) {
      return kernel
          .position()
          .error(
              "the kernel needs %d partial sums per lane, and the build has %d; use --psum-words %d"
                  .formatted(saved, build.psumRows(), saved * build.lanes()));
    }
    for (ReadShape shape : shapes) {
      int dims = new Box(shape, plainest, Box.Separation.NONE, Box.Words.ANY).dims().size();
      Forms.require(
          kernel,
          build,
          Feature.TILE_DIMS,
          dims,
          "dimensions in a tile of '" + shape.access().tensor().name() + "'");
    }
    return kernel
        .position()
        .error(
            "the taps of one point lie too far apart for the buffers; add them up in several nests,"
                + " four or fewer in each, and hand the sums on in temps");
  }

  Optional<Plan> plan(Tiling tiling) {
    if (dense != null && !dense.fits(tiling)) {
      return Optional.empty();
    }
    Program program;
    int saved;
    try {
      program = tiling.loopSteps() > 1 ? program(tiling) : programForOneStep(tiling);
      saved = tiling.loopSteps() > 1 ? program.savedRegisters(tiling.outerLoops) : 0;
    } catch (BadInputException outOfRegisters) {
      // The plainest tiling's program has already been accepted.
      return Optional.empty();
    }
    // The outer loops may have been chosen for other pipelines or another kernel's program.
    if (tiling.interleaves() && !program.canInterleave(tiling.outerLoops)) {
      return Optional.empty();
    }
    if (tiling.usedTaus() > build.taus()
        || tiling.visits() * saved + program.spillRows() > build.psumRows()) {
      return Optional.empty();
    }
    List<ReadPlan> reads = new ArrayList<>();
    for (int group = 0; group < shapes.size(); group++) {
      if (program.uses(group)) {
        Optional<ReadPlan> plan =
            ReadPlan.of(
                group,
                shapes.get(group),
                tiling,
                program,
                build,
                dense != null && dense.holds(group) ? dense : null,
                layouts);
        if (plan.isEmpty()) {
          return Optional.empty();
        }
        reads.add(plan.get());
      }
    }
    for (int pipeline = 0; pipeline < Layout.PIPELINES; pipeline++) {
      if (!shareBuffer(reads, tiling, pipeline)) {
        return Optional.empty();
      }
    }
    Batching batching = longestSpans(tiling);
    List<StorePlan> stores = stores(batching);
    boolean transposed = dense != null && dense.isTransposed(tiling);
    return Optional.of(
        new Plan(form, build, tiling, program, reads, batching, stores, saved, transposed));
  }

  private Batching longestSpans(Tiling tiling) {
    List<Batching> choices = Batching.choices(form.stores(), tiling);
    Batching best = choices.get(0);
    double fewest = Double.MAX_VALUE;
    for (int n = 0; n < choices.size() && choices.size() > 1; n++) {
      double spans = 0;
      for (StorePlan store : stores(choices.get(n))) {
        spans += store.group().taps() / store.span(tiling).units();
      }
      best = spans < fewest ? choices.get(n) : best;
      fewest = Math.min(fewest, spans);
    }
    return best;
  }

  private List<StorePlan> stores(Batching batching) {
    List<StorePlan> stores = new ArrayList<>();
    while (stores.size() < form.stores().groups().size()) {
      stores.add(StorePlan.of(stores.size(), batching, build));
    }
    return stores;
  }

  /** Gives every read one tile, then more in rounds, first to the one that changes most often. */
  private boolean shareBuffer(List<ReadPlan> all, Tiling tiling, int pipeline) {
    List<ReadPlan> reads = new ArrayList<>(all);
    reads.removeIf(read -> tiling.pipeline(read.group()) != pipeline);
    reads.sort(Comparator.comparingInt(ReadPlan::keptIndices));
    int free = build.readRows(pipeline);
    for (ReadPlan read : reads) {
      free -= read.rows();
    }
    for (int round = 1; round < Layout.MAX_TILES; round++) {
      for (ReadPlan read : reads) {
        if (read.rows() <= free && !read.isResident()) {
          read.tiles++;
          free -= read.rows();
        }
      }
    }
    int row = 0;
    for (ReadPlan read : reads) {
      read.firstRow = row;
      row += read.tiles * read.rows();
    }
    return free >= 0;
  }
}
