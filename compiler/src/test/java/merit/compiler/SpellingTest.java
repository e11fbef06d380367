package merit.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import merit.compiler.form.Form;
import merit.compiler.form.Forms;
import merit.compiler.tiling.MemoryTraits;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.Search;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a kernel is spelled does not decide the cycles of its instructions. */
class SpellingTest {
  private static final BuildConfig BUILD = BuildConfig.defaults();
  private static final String PICTURE =
      "input I[6, 32] uint8 pad edge output O[6, 32] table S = [1, 2, 1] parallel y < 6, x < 32 { %s }";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v = sad < best ? 8*dy + dx : v  best = min(best, sad)",
        "v = sad < best ? dy*2*4 + dx : v  best = sad < best ? sad : best",
        "better = best > sad  v = better ? (dy - 4) << 8 | (dx - 4) & 255 : v  best = better ? sad : best",
        "v = sad >= best ? v : (dy - 4)*256 + (dx - 4)  best = min(sad, best)"
      })
  void aSearchPaysFourCyclesACandidate(String keeping) {
    String search =
        "best = 32767 v = 0 for dy < 8, dx < 8 { sad = 0 for k < 16 { sad += abs(I[y + dy, x + dx + k] - 99) } %s } O[y, x] = v";
    assertThat(cycles(search.formatted(keeping))).isBetween(64.0 * 20, 64.0 * 20 + 16);
  }

  @Test
  void weightsInATableCostWhatConstantsDo() {
    double written =
        cycles(
            "O[y, x] = I[y-1, x+1] + 2*I[y, x+1] + I[y+1, x+1] - I[y-1, x-1] - 2*I[y, x-1] - I[y+1, x-1]");
    assertThat(
            cycles("g = 0 for j < 3, i < 3 { g += I[y+j-1, x+i-1] * (i - 1) * S[j] } O[y, x] = g"))
        .isEqualTo(written)
        .isEqualTo(6);
  }

  @Test
  void constantsRegroupAndEqualValuesAreShared() {
    assertThat(cycles("O[y, x] = I[y, x]*2*5 + 3*I[y, x] - (I[y, x] + 1) + 1")).isEqualTo(1);
    assertThat(cycles("O[y, x] = S[I[y, x] & 3] * S[3 & I[y, x]]"))
        .as("less than two lookups")
        .isLessThan(14);
  }

  @Test
  void whatALoopDoesNotChangeLeavesIt() {
    assertThat(cycles("s = 0 for k < 1000 { s += I[y, x + k] * S[y] } O[y, x] = s"))
        .isLessThan(1020);
  }

  @Test
  void aChainThatWaitsGetsASecondPointBesideIt() {
    Plan plan = plan("v = I[y, x] v = v * v v = v * v v = v * v O[y, x] = v * v");
    assertThat(plan.kernel().stores()).hasSize(2);
    assertThat(plan.program().cyclesPerWarp() / 2).isLessThan(7);
  }

  @Test
  void theBilateralFilterHardlyWaits() {
    Path file = Path.of(System.getProperty("merit.root"), "examples", "bilateral.merit");
    Plan plan = KernelCompiler.compile(KernelParser.parse(file, Map.of()), BUILD).plan();
    assertThat(plan.program().waitingShare()).isLessThan(0.1);
  }

  @Test
  void interleavedColoursLeaveInLongStretches() {
    String text =
        "input I[8, 256, 3] uint8 output O[8, 256, 3] uint8 parallel y < 8, x < 256 {"
            + " O[y, x, 0] = I[y, x, 2] O[y, x, 1] = I[y, x, 1] O[y, x, 2] = I[y, x, 0] }";
    Plan plan = KernelCompiler.compile(KernelParser.parse("k", text), BUILD).plan();
    assertThat(plan.reads()).hasSize(1);
    assertThat(plan.stores().get(0).spanBytes(plan.tiling())).isGreaterThanOrEqualTo(96);
  }

  /** For one point in each lane. */
  private static double cycles(String body) {
    Plan plan = plan(body);
    return plan.program().cyclesPerWarp() / plan.kernel().stores().size();
  }

  private static Plan plan(String body) {
    Form fastest = Forms.of(Rewrites.of(kernel(body), BUILD).get(0), BUILD).get(0);
    return new Search(fastest, BUILD, MemoryTraits.ideal(0), 0).best(1);
  }

  private static Kernel kernel(String body) {
    return KernelParser.parse("k", PICTURE.formatted(body));
  }
}
