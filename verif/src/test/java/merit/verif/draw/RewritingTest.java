package merit.verif.draw;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import merit.compiler.form.Reshaping;
import merit.compiler.optimize.Optimizer;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The compiler's rewritings against the kernel as written, both on the golden model. */
class RewritingTest {
  private static final int KERNELS = Integer.getInteger("rewriting.kernels", 400);

  @Test
  void everyRewritingKeepsEveryBit() {
    int compared = 0;
    for (int seed = 0; seed < KERNELS; seed++) {
      Kernel kernel =
          KernelGenerator.generate(seed, Repertoire.ALL.without(Repertoire.Feature.DENSE_SUMS));
      int bits = List.of(16, 32, 17 + seed % 15).get(seed % 3);
      if (kernel.operations() > 6000) {
        continue;
      }
      Map<String, Tensor> inputs = InputGenerator.generate(kernel, seed);
      Map<String, Tensor> expected = GoldenModel.run(kernel, bits, inputs).outputs();
      Kernel reshaped =
          (seed % 4 == 0 ? Reshaping.paired(kernel) : Reshaping.unrolled(kernel))
              .filter(RewritingTest::isShort)
              .orElse(kernel);
      for (Kernel rewritten :
          List.of(
              Optimizer.optimize(kernel, bits, Optimizer.Motion.DEFERS),
              Optimizer.optimize(
                  reshaped, bits, List.of(Optimizer.Motion.values()).get(seed % 5 % 3)))) {
        assertThat(GoldenModel.run(rewritten, bits, inputs).outputs())
            .as(
                "%s%nat %d bits became%n%s",
                KernelPrinter.print(kernel), bits, KernelPrinter.print(rewritten))
            .isEqualTo(expected);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(KERNELS / 2);
  }

  /** All 65,536 dividends, for divisors at the edges of each way to divide. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 9, 25, 255, 256, 641, 16383, 16384, 16385, 32767})
  void divisionIsExactForEveryDividend(int divisor) {
    Kernel kernel =
        KernelParser.parse(
            "k",
            "output O[65536, 4] parallel i < 65536 { O[i, 0] = i / K O[i, 1] = i % K O[i, 2] = (i & 32767) / K O[i, 3] = (i & 1023) % K }"
                .replace("K", Integer.toString(divisor)));
    int bits = divisor % 2 == 0 ? 32 : 16;
    Kernel optimized = Optimizer.optimize(kernel, bits, Optimizer.Motion.NONE);
    assertThat(KernelPrinter.print(optimized)).doesNotContain("/", "%");
    Tensor result = GoldenModel.run(optimized, bits, Map.of()).outputs().get("O");
    Tensor expected =
        Tensor.generate(
            List.of(65536, 4),
            ElementType.INT16,
            n -> {
              int x = n % 4 < 2 ? (short) (n / 4) : (n / 4) & (n % 4 == 2 ? 32767 : 1023);
              return n % 2 == 0 ? x / divisor : x % divisor;
            });
    assertThat(result).isEqualTo(expected);
  }

  /** Divisions grow, and the golden model limits the operators. */
  private static boolean isShort(Kernel kernel) {
    return kernel.product().program().stream().mapToInt(s -> s.value().size()).sum() < 800;
  }
}
