package merit.ref.golden;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArithmeticTest {
  private static final String KERNEL =
      """
      param a = 0, b = 0
      input A[1], B[1]
      output O[1]
      table T = [0, 100, 40], U = [-32768, 32767]
      parallel i < 1 { %s O[i] = %s }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          (a * b) >> 8;             -300;    301;   -353;   -353
          (a * b) >> 15;          -32768; -32768;  32767; -32768
          a * b;                     300;    300;  32767;  24464
          (a * b) * 1;               300;    300;  24464;  24464
          a + b;                   32767;  32767;  32767;     -2
          (a + b) >> 1;            32767;  32767;  32767;  32767
          abs(a - b) >> 1;        -32768;  32767;  32767;  32767
          a < b;                  -32768;  32767;      1;      1
          lookup(T, a, 4);            21;      0;     81;     81
          lookup(T, a, 4);            99;      0;     40;     40
          lookup(T, a, 4);            -5;      0;      0;      0
          lookup(U, a, 15);        32767;      0;  32765;  32765
          -a >> 1;                -32768;      0;  16384;  16384
          abs(a);                 -32768;      0;  32767; -32768
          abs(a) >> 1;            -32768;      0;  16384;  16384
          abs(a + b) >> 1;         20000;  20000;  20000;  12768
          (a * b + 1) >> 4;          300;    300;   5625;   1529
          (a << 4) >> 4;            4097;      0;   4097;      1
          (a + b) >> 0 >> 1;       32767;  32767;  32767;     -1
          a >> 31;                    -7;      0;     -1;     -1
          -32768 >> 1;                 0;      0; -16384; -16384
          40000 >> 1;                  0;      0;  20000; -12768
          a + 7 / 2 + -7 / 2 * 10;     1;      0;    -26;    -26
          ~a & 6 | 1 ^ b;              2;      8;     13;     13
          a == 1 < b;                  1;      2;      1;      1
          a ? b : a + 1 ? 5 : 6;       0;      9;      5;      5
          1 + a << 2 - 1;              3;      0;      8;      8
          max(a, b) - min(a, b);      -3;      4;      7;      7
          rescale(a * 100, b, 24);  1000;  20000;    119;    -37
          rescale(a, 1, b);           -3;      1;     -1;     -1
          rescale(a, 1, b);            3;      1;      2;      2
          rescale(a, 3, b);            7;      0;     21;     21
          rescale(a, 3, b);            7;     -9;     21;     21
          rescale(a, 65539, b);        7;      1;     11;     11
          rescale(a << 16, a, b); -32768;     47;      1;      0
          rescale(a << 16, a, b); -32768;     65;      1;      0
          rescale(a, b, 0) >> 4;     300;    300;   5625;   1529
          T[a] + T[b];                 1;      2;    140;    140
          T[a] - T[b];                -1;      3;    -40;    -40
          T[a * b];                  256;    256;     40;      0
          """)
  void storedExpressions(String expression, int a, int b, int at32, int at16) {
    assertThat(stored(expression, a, b, 32)).isEqualTo(at32);
    assertThat(stored(expression, a, b, 16)).isEqualTo(at16);
  }

  @Test
  void compiledOperatorsAgreeWithFoldingAtEveryWidth() {
    Random random = new Random(1);
    int[] extremes = {-32768, -32767, -1, 0, 1, 32767};
    for (int bits = 16; bits <= 32; bits++) {
      for (Operator operator : Operator.values()) {
        int a = random.nextBoolean() ? extremes[random.nextInt(6)] : (short) random.nextInt();
        int b = random.nextBoolean() ? extremes[random.nextInt(6)] : (short) random.nextInt();
        String form =
            switch (operator) {
              case ABS_DIFF -> "abs(%s - %s)";
              case MIN, MAX -> operator.symbol() + "(%s, %s)";
              default -> "(%s " + operator.symbol() + " %s)";
            };
        String wide = "(%s << " + (bits - 16) + " | " + random.nextInt(2) + ")";
        String result = form.formatted(wide.formatted("a"), wide.formatted("b"));
        // The helper fails if the two ways disagree. Both halves of the result are stored.
        stored(result + " >> " + (bits - 15), a, b, bits);
        stored(result + " * 1", a, b, bits);
      }
    }
  }

  /** The value when a and b come from memory, which must equal that when they are constants. */
  private static int stored(String expression, int a, int b, int bits) {
    String variables = expression.replaceAll("\\b([ab])\\b", "v$1");
    Kernel reading = KernelParser.parse("k", KERNEL.formatted("va = A[i] vb = B[i]", variables));
    short computed =
        GoldenModel.run(reading, bits, Map.of("A", scalar(a), "B", scalar(b))).output("O").get(0);

    Kernel constant =
        KernelParser.parse(
            "k", KERNEL.formatted("", expression), Map.of("a", (long) a, "b", (long) b));
    int folded =
        new Arithmetic(bits)
            .fold(constant.product().body().get(0).value(), constant.tables())
            .orElseThrow();
    assertThat(ElementType.INT16.saturate(folded))
        .as("%s with a = %d, b = %d at %d bits", expression, a, b, bits)
        .isEqualTo(computed);
    return computed;
  }

  private static Tensor scalar(int value) {
    return new Tensor(List.of(1), new short[] {(short) value});
  }
}
