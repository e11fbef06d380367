package merit.ref.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import merit.ref.BadInputException;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GoldenModelTest {
  @ParameterizedTest
  @ValueSource(ints = {16, 17, 23, 31, 32})
  void convolutionEqualsPlainLoops(int bits) {
    Kernel kernel =
        KernelParser.parse(
            "k",
            """
            input I[3, 9, 11] pad -7, F[4, 3, 3, 3], B[4]
            output O[4, 5, 6]
            parallel m < 4, y < 5, x < 6 {
              acc = B[m]
              for c < 3, ky < 3, kx < 3 { acc += (I[c, 2*y+ky-1, 2*x-kx+1] * F[m, c, ky, kx]) >> 1 }
              O[m, y, x] = acc >> %d
            }
            """
                .formatted(bits - 16));
    Tensor image = Tensor.random(List.of(3, 9, 11), 1, -32768, 32767);
    Tensor filter = Tensor.random(List.of(4, 3, 3, 3), 2, -32768, 32767);
    Tensor bias = Tensor.random(List.of(4), 3);
    Tensor out =
        GoldenModel.run(kernel, bits, Map.of("I", image, "F", filter, "B", bias)).output("O");

    for (int point = 0; point < 4 * 5 * 6; point++) {
      int m = point / 30;
      int sum = bias.get(m);
      for (int tap = 0; tap < 27; tap++) {
        int row = 2 * (point / 6 % 5) + tap / 3 % 3 - 1;
        int column = 2 * (point % 6) - tap % 3 + 1;
        boolean inside = row >= 0 && row < 9 && column >= 0 && column < 11;
        sum += ((inside ? image.get(tap / 9, row, column) : -7) * filter.data()[27 * m + tap]) >> 1;
      }
      assertThat(out.data()[point]).isEqualTo((short) (sum >> (bits - 16)));
    }
  }

  @Test
  void statementsRunAtTheirDepthAndVariablesOutliveTheirLoop() {
    GoldenResult result =
        run(
            """
            input A[4] pad edge
            output R[2, 3], L[5]
            parallel p < 2 {
              total = 0
              for i < 3 {
                row = 0
                for j < 2 { last = A[3*p + i - j - 1]  row += last }
                total += row
                R[p, i] = total
              }
              L[3 - 2*p] = last
            }
            """,
            32,
            1,
            10,
            100,
            1000);
    assertThat(result.output("R").data()).containsExactly(2, 4, 15, 110, 1210, 3210);
    assertThat(result.output("L").data()).containsExactly(0, 1000, 0, 1, 0);
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void warningsNameTheLineAndCount() {
    String source =
        """
        input A[3] output O[3]
        parallel i < 3 {
          square = A[i] * A[i]
          cube = square * A[i]
          O[i] = square
        }
        """;
    assertThat(run(source, 32, 300, 2, -200).warnings())
        .extracting(Warning::message)
        .containsExactly(
            "k:4:3: warning: a factor wrapped to its low 16 bits 2 times",
            "k:5:3: warning: the store saturated to int16 2 times");
    assertThat(run(source, 16, 256, 2, 3).warnings())
        .extracting(Warning::message)
        .containsExactly("k:3:3: warning: a value wrapped to 16 bits once");
  }

  @Test
  void indicesWrapToTheWidth() {
    String source = "input A[1] output O[40000] parallel i < 40000 { O[i] = i >> 1 }";
    assertThat(run(source, 16, 0).output("O").get(39998)).isEqualTo((short) -12769);
    assertThat(run(source, 17, 0).output("O").get(39998)).isEqualTo((short) 19999);
  }

  @Test
  void runIntoLeavesOtherElementsUntouched() {
    Kernel kernel = KernelParser.parse("k", "output O[4] parallel i < 2 { O[2*i] = i }");
    Tensor out = new Tensor(List.of(4), new short[] {9, 8, 7, 6});
    GoldenModel.runInto(kernel, 32, Map.of(), Map.of("O", out));
    assertThat(out.data()).containsExactly(0, 8, 1, 6);
  }

  @Test
  void refusesDataOfAnotherShape() {
    assertThatThrownBy(() -> run("input A[3] output O[3] parallel i < 3 { O[i] = A[i] }", 32, 1, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessage("'A' is declared as [3], but its data is [2]");
  }

  @Test
  void refusesAKernelThatIsFarTooLong() {
    String source = "output O[1] parallel i < 1 { v = 0 " + "v += i ".repeat(50_000) + "O[i] = v }";
    assertThatThrownBy(() -> run(source, 32, 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("k:1:13: the kernel has more than 4000 operators and operands");
  }

  private static GoldenResult run(String source, int bits, int... values) {
    Tensor input = Tensor.zeros(List.of(values.length));
    for (int i = 0; i < values.length; i++) {
      input.data()[i] = (short) values[i];
    }
    return GoldenModel.run(KernelParser.parse("k", source), bits, Map.of("A", input));
  }
}
