package merit.ref.golden;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against Java's own operators. Subscripts are split in the parser, which all engines share. */
class DivisionTest {
  private static final int N = 72;

  @ParameterizedTest
  @CsvSource({"16, 1", "16, 7", "32, 2", "32, 9", "24, 255", "32, 32767"})
  void valuesAreDividedInTheirLow16Bits(int accBits, int divisor) {
    Tensor data =
        Tensor.generate(
            List.of(N), ElementType.INT32, n -> n < 2 ? n - 32769 : n * n * 9973 * (n % 3 - 1));
    String source =
        "input A[72] int32 output O[72, 2] parallel i < 72 { O[i, 0] = A[i] / K O[i, 1] = A[i] % K }";
    Tensor result = run(source.replace("K", "" + divisor), accBits, data);
    for (int n = 0; n < N; n++) {
      assertThat(result.at(2 * n)).isEqualTo((short) data.at(n) / divisor);
      assertThat(result.at(2 * n + 1)).isEqualTo((short) data.at(n) % divisor);
    }
  }

  @Test
  void constantsAreDividedExactly() {
    String source =
        "input A[72] output O[3] parallel i < 1 { O[0] = 1000000 / 100 O[1] = -1000003 % 100000"
            + " O[2] = (65536 + 7 + i) / 2 }";
    Tensor result = run(source, 32, ramp());
    assertThat(List.of(result.at(0), result.at(1), result.at(2))).containsExactly(10000, -3, 3);
  }

  @Test
  void subscriptsDivideParallelIndices() {
    check("O[i] = A[i / 2] + 100 * A[i % 8]", i -> at(i / 2) + 100 * at(i % 8));
    check(
        "O[i] = A[71 - i / 4 / 3] - A[i % 12 / 4 + i / 72]", i -> at(71 - i / 12) - at(i % 12 / 4));
    check("O[i] = A[i / 2] - 3 * A[i / 3] + (i >> 1)", i -> at(i / 2) - 3 * at(i / 3) + (i >> 1));
    check(
        "v = A[i / 4] O[i] = v - A[i % 6] * i + A[i / 36]",
        i -> at(i / 4) - at(i % 6) * i + at(i / 36));
    check("O[i % 8 * 9 + i / 8] = A[i]", o -> at(o % 9 * 8 + o / 9));
  }

  @Test
  void subscriptsDivideLoopsAndKeepTheirOrder() {
    check(
        "v = 0 for k < 12 { w = A[k / 2] for j < 2 { v = (3 * v + w + j * A[k % 3 + i / 2]) & 1023 }"
            + " v = v ^ k } O[i] = v",
        i -> {
          int v = 0;
          for (int k = 0; k < 12; k++) {
            for (int j = 0; j < 2; j++) {
              v = (3 * v + at(k / 2) + j * at(k % 3 + i / 2)) & 1023;
            }
            v ^= k;
          }
          return v;
        });
  }

  @Test
  void aLongIndexThatIsSplitStillWrapsAsAWhole() {
    String source =
        "input A[72] output O[120000] parallel i < 120000 { O[i] = (i >> 3) + A[i % 3] }";
    Tensor result = run(source, 16, ramp());
    for (int i = 0; i < 120_000; i += 997) {
      assertThat(result.at(i)).isEqualTo(((short) i >> 3) + at(i % 3));
    }
  }

  private static void check(String body, IntUnaryOperator expected) {
    Tensor result = run("input A[72] output O[72] parallel i < 72 { " + body + " }", 32, ramp());
    for (int i = 0; i < N; i++) {
      assertThat(result.at(i)).as("%s at %d", body, i).isEqualTo(expected.applyAsInt(i));
    }
  }

  private static int at(int n) {
    return n * n % 101 - 40;
  }

  private static Tensor ramp() {
    return Tensor.generate(List.of(N), ElementType.INT16, DivisionTest::at);
  }

  private static Tensor run(String source, int accBits, Tensor data) {
    return GoldenModel.run(KernelParser.parse("k", source), accBits, Map.of("A", data))
        .outputs()
        .get("O");
  }
}
