package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import merit.compiler.program.Program;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Kernel;

/** Decides whether a tiling fits the build, and shares out the buffers if it does. */
final class Planner {
  private final Kernel kernel;
  private final BuildConfig build;
  private final List<ReadShape> shapes;
  private final Map<Integer, Program> programs = new HashMap<>();

  Planner(Kernel kernel, BuildConfig build) {
    this.kernel = kernel;
    this.build = build;
    shapes = kernel.reads().stream().map(read -> new ReadShape(read, kernel.extents())).toList();
  }

  /** The program depends on the tiling only through which reads share a pipeline. */
  Program program(Tiling tiling) {
    return programs.computeIfAbsent(
        tiling.pipelines, key -> new Program(kernel, build.accBits(), tiling::pipeline));
  }

  Optional<Plan> plan(Tiling tiling) {
    Program program;
    int saved;
    try {
      program = program(tiling);
      saved = tiling.loopSteps() > 1 ? program.savedRegisters(tiling.outerLoops) : 0;
    } catch (BadInputException outOfRegisters) {
      // The plainest tiling's program has already been accepted.
      return Optional.empty();
    }
    if (tiling.usedTaus() > build.taus() || tiling.visits() * saved > build.psumRows()) {
      return Optional.empty();
    }
    List<ReadPlan> reads = new ArrayList<>();
    for (int read = 0; read < shapes.size(); read++) {
      if (program.uses(read)) {
        Optional<ReadPlan> plan = ReadPlan.of(read, shapes.get(read), tiling, program, build);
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
    List<StorePlan> stores = new ArrayList<>();
    kernel.stores().forEach(store -> stores.add(StorePlan.of(store, tiling)));
    return Optional.of(new Plan(kernel, build, tiling, program, reads, stores, saved));
  }

  /** Gives every read one tile, then more in rounds, first to the one that changes most often. */
  private boolean shareBuffer(List<ReadPlan> all, Tiling tiling, int pipeline) {
    List<ReadPlan> reads = new ArrayList<>(all);
    reads.removeIf(read -> tiling.pipeline(read.read()) != pipeline);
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
