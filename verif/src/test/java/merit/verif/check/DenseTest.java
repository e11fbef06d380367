package merit.verif.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.ReadPlan;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** 8-bit layers and lean builds on the RTL, with the compiler's tiling and with drawn ones. */
class DenseTest {
  private static Plan run(TrialRunner runner, Kernel kernel) {
    Plan best = null;
    for (int seed = 0; seed < 4; seed++) {
      Verdict verdict =
          runner.run(
              new Trial(
                  Benches.DENSE,
                  kernel,
                  new Conditions(seed, "jitter", 0, seed == 3, Disturbance.NONE)));
      assertThat(Benches.failureOf(verdict)).isEmpty();
      best = ((Verdict.Passed) verdict).result().compiled().plan();
    }
    return best;
  }

  @ParameterizedTest
  @CsvSource({
    "16, 8, 3, 1",
    "3, 9, 3, 2",
    "3, 4, 5, 1",
    "13, 7, 3, 1",
    "20, 3, 1, 1",
    "9, 1, 3, 2"
  })
  void convolutionsOfAnyShapeAreExactAndDense(long channels, long filters, long size, long stride) {
    Path file = Path.of(System.getProperty("merit.root"), "examples", "conv_int8.merit");
    Map<String, Long> params =
        Map.of("C", channels, "M", filters, "K", size, "S", stride, "H", 7L, "W", 5L);
    try (TrialRunner runner = new TrialRunner()) {
      assertThat(run(runner, KernelParser.parse(file, params)).form().dense()).isNotNull();
    }
  }

  @Test
  void aProductWithItsSecondMatrixUntransposedIsDenseAndStoresWhole32BitSums() {
    Kernel kernel =
        KernelParser.parse(
            "k.merit",
            """
            input A[7, 203] uint8, B[203, 11] uint8 output C[7, 11] int32
            parallel i < 7, j < 11 { acc = 0 for k < 203 { acc += A[i, k] * B[k, j] } C[i, j] = acc }
            """);
    try (TrialRunner runner = new TrialRunner()) {
      assertThat(run(runner, kernel).form().dense().isByColumn()).isTrue();
    }
  }

  @Test
  void eightSumsSpillFromFiveRegisters() {
    Kernel kernel =
        KernelParser.parse(
            "k.merit",
            """
            table T = [5, -900, 77, 3000] input A[19, 300] int8 output O[19]
            parallel x < 19 {
              a = 1 b = 2 c = 3 d = 4 e = 5 f = 6 g = 7 h = 8
              for k < 300 {
                a += A[x, k] b += a * c c = lookup(T, b & 63, 4) d += rescale(c, e, h & 7)
                e = e ^ d f = max(f, e - g) g += f >> 3 h += g
              }
              O[x] = (a ^ b ^ c ^ d ^ e ^ f ^ g ^ h) & 32767
            }
            """);
    try (TrialRunner runner = new TrialRunner()) {
      assertThat(run(runner, kernel).program().spillRows()).isPositive();
    }
  }

  @Test
  void anEdgePadded32BitTensorKeepsItsElementsWhole() {
    Kernel kernel =
        KernelParser.parse(
            "k.merit",
            "input I[1, 1] int32 pad edge output O[4] int32 parallel p < 4 { v = 0 for k < 4 { v += I[p, k] } O[p] = v }");
    try (TrialRunner runner = new TrialRunner()) {
      assertThat(run(runner, kernel).reads()).allMatch(ReadPlan::pads);
    }
  }
}
