package merit.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Preset;
import merit.ref.lang.KernelParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DenseLanesTest {
  private static final BuildConfig EDGE = Preset.EDGE256.build();

  private static CompiledKernel compile(BuildConfig build, String text) {
    return KernelCompiler.compile(KernelParser.parse("k.merit", text, Map.of()), build);
  }

  private static String product(String a, String b, String body) {
    return "input A%s, B%s output C[32, 32] parallel i < 32, j < 32 { acc = 0 for k < 64 { %s } C[i, j] = acc }"
        .formatted(a, b, body);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      [32, 64] int8;  [32, 64] uint8; acc += A[i, k] * B[j, k];          each sums 8 terms along k
      [32, 64] int8;  [32, 64] int8;  acc = (A[i, k] * B[j, k] >> 0) + acc; each sums 8 terms along k
      [32, 64] uint8; [64, 32] int8;  acc += A[i, k] * B[k, j];          each sums 8 terms along k
      [32, 64];       [32, 64] int8;  acc += A[i, k] * B[j, k];          No dense lanes: 'A' is int16, not int8 or uint8
      [64, 32] int8;  [64, 32] int8;  acc += A[k, i] * B[k, j];          no for index of the sum steps through neighbouring
      [32, 64] int8;  [32, 64] int8;  acc += (A[i, k] - 3) * B[j, k];    is not just acc += A[...] * B[...]
      [32, 64] int8;  [32, 64] int8;  acc += A[i, k] * A[i, k];          the same read of 'A' is used twice
      """)
  void explainSaysWhetherASumIsDense(String a, String b, String body, String expected) {
    assertThat(compile(EDGE, product(a, b, body)).explain()).contains(expected);
  }

  @Test
  void aBuildWithoutThemNamesTheOption() {
    String text = product("[32, 64] int8", "[32, 64] int8", "acc += A[i, k] * B[j, k]");
    assertThat(compile(BuildConfig.defaults(), text).explain())
        .contains("this build has none; --terms 8");
  }

  @Test
  void loopsInAnyOrderMergeAndTheEpilogueCostsTwoCycles() {
    CompiledKernel compiled =
        compile(
            EDGE,
            """
            input I[16, 16, 50] int8 pad 1, F[16, 3, 3, 50] int8, Q[16, 3] int32 output O[16, 16, 16] int8
            parallel y < 16, x < 16, m < 16 {
              acc = Q[m, 0]
              for c < 50, kx < 3, ky < 3 { acc += I[y + ky - 1, x + kx - 1, c] * F[m, ky, kx, c] }
              O[y, x, m] = max(rescale(acc, Q[m, 1], Q[m, 2]) + 5, 5)
            }
            """);
    assertThat(compiled.explain()).contains("along kx,c");
    assertThat(compiled.plan().program().cyclesPerWarp()).isEqualTo(3 * 19 + 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      PARALLEL_INDICES; 2; parallel i < 2, j < 2, k < 2 { O[4*i + 2*j + k] = j };     needs 3 parallel indices, and this build has 2; use --parallel-indices 3
      FOR_INDICES; 2; parallel i < 8 { v = 0 for j < 2, k < 2, l < 2 { v += l } O[i] = v }; needs 3 for indices, and this build has 2; use --for-indices 3
      STORES; 1;      parallel i < 4 { O[i] = 1 O[7 - i] = 2 };                      needs 2 stores, and this build has 1; use --stores 2
      TABLES; 0;      table T = [1, 2] parallel i < 8 { O[i] = T[i] };               needs 1 table(s), and this build has 0; use --tables 1
      RESCALE; 0;     parallel i < 8 { O[i] = rescale(i, 3, 1) };                    cannot rescale; --rescale yes
      TILE_DIMS; 3;   input A[1, 1, 1, 1] pad 0 parallel i < 2, j < 2, k < 2, l < 1 { O[4*i + 2*j + k] = A[i, j, k, l + 1] }; this build has 3; use --tile-dims 4
      """)
  void aLeanBuildNamesTheOptionThatItLacks(
      Feature feature, int value, String text, String message, String remedy) {
    BuildConfig lean = BuildConfig.builder().set(feature, value).build();
    assertThatThrownBy(() -> compile(lean, "output O[8] " + text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(message, remedy);
  }
}
