package merit.verif.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import merit.compiler.tiling.Plan;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.Registers.Counter;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.lang.KernelParser;
import merit.verif.check.Verdict.Passed;
import merit.verif.cosim.Measurement;

/**
 * A kernel for what random ones seldom reach, or cannot judge. The tests and the mutation run share
 * these. They are meant for a build with 4 lanes, several TAUs and small single-port buffers.
 *
 * @param runs each has all the regression's checks
 * @param shown what one of the runs must show besides
 */
public record DirectedCase(
    String name, String source, List<Conditions> runs, Predicate<Passed> shown) {

  /** The compiler's tiling and drawn ones in turn. */
  private static final List<Conditions> UNDER_JITTER =
      IntStream.range(0, 6)
          .mapToObj(run -> new Conditions(run, "jitter", 0, run % 2 == 0, Disturbance.NONE))
          .toList();

  public static List<DirectedCase> all() {
    return List.of(
        tableEntries(),
        twelveIndices(),
        sixDimensions(),
        threeRestarts(),
        farOrigins(),
        everyCounter(),
        fetchingAhead(),
        sharedLines(),
        fillsSlipIn());
  }

  /** The first check that fails. */
  public Optional<Verdict.Failed> run(TrialRunner runner, BuildConfig build) {
    Kernel kernel = KernelParser.parse("directed.merit", source);
    List<Passed> passed = new ArrayList<>();
    for (Conditions conditions : runs) {
      Verdict verdict = runner.run(new Trial(build, kernel, conditions));
      if (verdict instanceof Verdict.Failed failed) {
        return Optional.of(failed);
      }
      passed.add((Passed) verdict);
    }
    return passed.stream().anyMatch(shown)
        ? Optional.empty()
        : Optional.of(
            new Verdict.Failed(passed.get(0).trial(), "directed", "no run shows that " + name));
  }

  @Override
  public String toString() {
    return name;
  }

  private static DirectedCase tableEntries() {
    Random random = new Random(1);
    return new DirectedCase(
        "lookups pass through every entry of both tables",
        """
        table S = %s, T = %s output O[2, 140]
        parallel x < 140 { O[0, x] = lookup(S, x - 5, 2) O[1, x] = lookup(T, x - 5, 2) }
        """
            .formatted(table(random), table(random)),
        UNDER_JITTER,
        run -> run.result().outputs().values().stream().anyMatch(o -> o.get(0, 6) != o.get(1, 6)));
  }

  private static List<Integer> table(Random random) {
    return random.ints(Limits.MAX_TABLE_ENTRIES, Short.MIN_VALUE, 1 << 15).boxed().toList();
  }

  private static DirectedCase twelveIndices() {
    return new DirectedCase(
        "each of twelve indices is an operand",
        """
        output O[2, 2, 2, 2, 2, 2]
        parallel a < 2, b < 2, c < 2, d < 2, e < 2, f < 2 {
          v = a + 2*b + 4*c + 8*d + 16*e + 32*f
          for g < 2, h < 2, i < 2, j < 2, k < 2, l < 2 { v += g + 3*h + 5*i + 7*j + 11*k + 13*l }
          O[a, b, c, d, e, f] = v
        }
        """,
        UNDER_JITTER,
        run -> plan(run).tiling().usedTaus() > 1);
  }

  private static DirectedCase sixDimensions() {
    return new DirectedCase(
        "tiles move along six padded dimensions",
        """
        input A[3, 3, 3, 3, 3, 3] pad edge output O[4, 4, 4, 4, 4, 4]
        parallel a < 4, b < 4, c < 4, d < 4, e < 4, f < 4 {
          O[a, b, c, d, e, f] = A[a - 1, b, c - 1, d, e - 1, f]
        }
        """,
        UNDER_JITTER,
        run -> plan(run).tiling().tiles(0) > 1 && plan(run).tiling().tiles(1) > 1);
  }

  private static DirectedCase threeRestarts() {
    return new DirectedCase(
        "three sums restart at three depths",
        """
        input A[5, 3, 4, 70] output O[5]
        parallel x < 5 {
          a = 0
          for i < 3 {
            b = 0
            for j < 4 {
              c = 0
              for k < 70 { a += A[x, i, j, k] b += a >> 3 c += b >> 3 a -= c >> 3 }
            }
          }
          O[x] = a >> 2
        }
        """,
        UNDER_JITTER,
        run ->
            run.result().compiled().assembly().instructions().stream()
                .anyMatch(instruction -> instruction.restart() == Isa.RESTART_RULES));
  }

  private static DirectedCase farOrigins() {
    return new DirectedCase(
        "tiles start past 2^16",
        "input A[67000] output O[67000] parallel x < 67000 { O[x] = A[66999 - x] + (x >> 9) }",
        UNDER_JITTER.subList(0, 1),
        run -> 67_000 / plan(run).tiling().tiles(0) < 1000);
  }

  /** A random kernel need not wait for anything, so a dead counter would pass there. */
  private static DirectedCase everyCounter() {
    return new DirectedCase(
        "every counter counts",
        """
        input A[9, 101], B[9, 101] output O[101, 9, 3] int32
        parallel y < 9, x < 101 { v = A[y, x] * B[y, x] O[x, y, 1] = (v * v) >> 7 }
        """,
        UNDER_JITTER,
        run ->
            Arrays.stream(Counter.values()).allMatch(c -> run.result().measurement().total(c) > 0));
  }

  /** A lost grant costs a place in a buffer. That changes the time, and no result. */
  private static DirectedCase fetchingAhead() {
    return new DirectedCase(
        "fetching ahead keeps a run within a tenth of the prediction",
        """
        input A[4096], B[4096] output O[4096]
        parallel x < 4096 { O[x] = (A[x] * B[x]) >> 8 }
        """,
        List.of(new Conditions(1, "ideal", 100, true, Disturbance.NONE)),
        run ->
            run.result().measurement().cycles() < 1.1 * run.result().compiled().predictedCycles());
  }

  private static DirectedCase sharedLines() {
    return new DirectedCase(
        "a bus line that two short rows share is read once",
        """
        input A[200, 5] pad 0 output O[200]
        parallel y < 200 { v = 0 for x < 7 { v += A[y, x - 1] } O[y] = v }
        """,
        UNDER_JITTER.subList(0, 1),
        run -> run.result().measurement().readBytes() < 1.3 * 200 * 5 * Short.BYTES);
  }

  /** Short rows come one at a time, and every other cycle reads no bank. */
  private static DirectedCase fillsSlipIn() {
    return new DirectedCase(
        "fills slip into banks that are not being read",
        """
        input A[200, 41] output O[200, 4]
        parallel y < 200, x < 4 { v = 0 for k < 6 { v = (v + A[y, x]) ^ k } O[y, x] = v }
        """,
        UNDER_JITTER.subList(0, 1),
        run -> {
          Measurement counted = run.result().measurement();
          return counted.total(Counter.WAIT_BANK) < counted.total(Counter.FILLS) / 4;
        });
  }

  private static Plan plan(Passed run) {
    return run.result().compiled().plan();
  }
}
