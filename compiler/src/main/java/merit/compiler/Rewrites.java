package merit.compiler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import merit.compiler.form.Form;
import merit.compiler.form.Forms;
import merit.compiler.form.Reshaping;
import merit.compiler.optimize.Optimizer;
import merit.compiler.program.Fitting;
import merit.compiler.program.Program;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * The rewritings of a kernel that are worth a search, by the cycles that their instructions take.
 * So the way in which a kernel is spelled matters little.
 */
final class Rewrites {
  /** A longer program ties the tiles' shape, so it has to save at least this share. */
  private static final double WORTHWHILE = 0.04;

  /** What a division may become, past the one instruction that it counts as. */
  private static final int DIVISION_INSTRUCTIONS = 6;

  /** A rewriting, and the kernel that was optimized to get it. */
  private record Timed(Kernel source, Kernel kernel, Program program, double cycles) {}

  private final BuildConfig build;
  private @Nullable BadInputException refusal;

  private Rewrites(BuildConfig build) {
    this.build = build;
  }

  /** The fastest first. Throws if the kernel is past the limits of the language or the build. */
  static List<Kernel> of(Kernel written, BuildConfig build) {
    Rewrites rewrites = new Rewrites(build);
    Kernel kernel = Reshaping.merged(written, build.lanes());
    rewrites.requireLimits(kernel);
    return rewrites.list(Reshaping.withinSlots(kernel));
  }

  private List<Kernel> list(Kernel kernel) {
    List<Timed> fitting = fitting(kernel);
    Timed rolled = fastest(fitting).orElseThrow(() -> Objects.requireNonNull(refusal));
    // What has left a loop takes partial sums, so the plainest way may still have better tiles.
    Kernel plainest = fitting.get(0).kernel;
    List<Kernel> kept = new ArrayList<>(Stream.of(rolled.kernel, plainest).distinct().toList());
    Timed best = rolled;
    Optional<Kernel> next =
        rolled.program.hasPlainBody() ? Optional.empty() : Reshaping.unrolled(kernel);
    for (Optional<Timed> tried = next.flatMap(this::fastest);
        tried.isPresent();
        tried = Reshaping.unrolled(tried.get().source).flatMap(this::fastest)) {
      best = keepIfFaster(tried.get(), best, kept);
    }
    if (best.program.waitingShare() > 2 * WORTHWHILE) {
      Timed single = best;
      Reshaping.paired(single.source)
          .flatMap(this::fastest)
          .ifPresent(pair -> keepIfFaster(pair, single, kept));
    }
    if (!best.program.isDense()) {
      Reshaping.evened(best.source, build.lanes())
          .flatMap(this::fastest)
          .ifPresent(even -> kept.add(1, even.kernel));
    }
    return kept;
  }

  private static Timed keepIfFaster(Timed tried, Timed best, List<Kernel> kept) {
    if (tried.cycles > (1 - WORTHWHILE) * best.cycles) {
      return best;
    }
    kept.add(0, tried.kernel);
    return tried;
  }

  private Optional<Timed> fastest(Kernel source) {
    return fastest(fitting(source));
  }

  /** The first of those that tie. */
  private static Optional<Timed> fastest(List<Timed> ways) {
    return ways.stream().min(Comparator.comparingDouble(Timed::cycles));
  }

  /** As it is, optimized, and with its loops relieved too, as far as the build can run them. */
  private List<Timed> fitting(Kernel source) {
    Set<Kernel> ways = new LinkedHashSet<>(divisions(source) == 0 ? List.of(source) : List.of());
    boolean selects =
        source.product().program().stream()
            .flatMap(s -> s.value().subtrees())
            .anyMatch(Expr.Select.class::isInstance);
    for (Optimizer.Motion motion : Optimizer.Motion.values()) {
      if (motion == Optimizer.Motion.NONE
          || (source.product().loops() > 0 && (selects || motion == Optimizer.Motion.HOISTS))) {
        ways.add(Optimizer.optimize(source, build.accBits(), motion));
      }
    }
    return ways.stream().flatMap(way -> timed(source, way).stream()).toList();
  }

  private Optional<Timed> timed(Kernel source, Kernel kernel) {
    try {
      Program program =
          Program.of(Forms.of(kernel, build).get(0), build, group -> group % 2).withPrologue();
      return Optional.of(
          new Timed(source, kernel, program, kernel.parallelPoints() * program.cyclesPerWarp()));
    } catch (BadInputException doesNotFit) {
      refusal = Objects.requireNonNullElse(refusal, doesNotFit);
      return Optional.empty();
    }
  }

  /** The limits may be kept as the kernel is written, or once it is optimized. */
  private void requireLimits(Kernel kernel) {
    int variables = kernel.variables().size();
    BadInputException asWritten = null;
    if (divisions(kernel) == 0) {
      try {
        Fitting.requireLimits(Forms.plain(kernel, build), build, variables, 0);
        return;
      } catch (BadInputException e) {
        asWritten = e;
      }
    }
    try {
      Form optimized =
          Forms.plain(Optimizer.optimize(kernel, build.accBits(), Optimizer.Motion.NONE), build);
      Fitting.requireLimits(optimized, build, variables, DIVISION_INSTRUCTIONS * divisions(kernel));
    } catch (BadInputException e) {
      throw Objects.requireNonNullElse(asWritten, e);
    }
  }

  private static int divisions(Kernel kernel) {
    return (int)
        kernel.product().program().stream()
            .flatMap(statement -> statement.value().subtrees())
            .filter(Expr.Division.class::isInstance)
            .count();
  }
}
