package merit.verif.draw;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;
import org.junit.jupiter.api.Test;

class ShrinkerTest {
  /** Stands for hardware that pads with 0 where it should repeat the edge. */
  private static boolean showsEdgeFault(Kernel kernel) {
    Kernel faulty =
        KernelParser.parse("k", KernelPrinter.print(kernel).replace("pad edge", "pad 0"));
    var inputs = InputGenerator.generate(kernel, 1);
    return !GoldenModel.run(kernel, 32, inputs)
        .outputs()
        .equals(GoldenModel.run(faulty, 32, inputs).outputs());
  }

  @Test
  void aPlantedFaultShrinksToAFewLines() {
    var failing =
        LongStream.range(0, 100)
            .mapToObj(seed -> KernelGenerator.generate(seed, Repertoire.ALL))
            .filter(ShrinkerTest::showsEdgeFault);
    assertThat(
            failing
                .limit(5)
                .map(kernel -> Shrinker.shrink(kernel, ShrinkerTest::showsEdgeFault, 500)))
        .hasSize(5)
        .allSatisfy(
            small -> {
              assertThat(small).matches(ShrinkerTest::showsEdgeFault);
              assertThat(small.operations()).isLessThan(10);
              assertThat(KernelPrinter.print(small)).hasSizeLessThan(160);
            });
  }

  @Test
  void findsTheExtentAtWhichAFaultStarts() {
    Kernel kernel =
        KernelParser.parse(
            "k",
            """
            input A[9, 900] output O[9, 900]
            parallel y < 9, x < 900 { v = 0 for k < 3 { v += A[y, x] * k } O[y, x] = v }
            """);
    assertThat(
            KernelPrinter.print(
                Shrinker.shrink(kernel, k -> k.operations() > 32 && k.product().loops() == 0, 500)))
        .isEqualTo("output O[33]\n\nparallel x < 33 {\n  O[x] = 0\n}\n");
  }

  @Test
  void dropsTheTypesTapsAndEntriesThatAFaultDoesNotNeed() {
    Kernel kernel =
        KernelParser.parse(
            "k",
            """
            input A[9] uint8 pad 200 output O[9] int32 table T = %s
            parallel x < 9 { O[x] = rescale(T[A[x - 1] + A[x + 1]], A[x], 3) }
            """
                .formatted(LongStream.range(0, 256).boxed().toList()));
    Predicate<Kernel> fails = k -> !k.reads().isEmpty() && !k.tables().isEmpty();
    assertThat(KernelPrinter.print(Shrinker.shrink(kernel, fails, 100)))
        .contains("T = [0, 0]", "T[A[")
        .doesNotContain("int8", "int32", "rescale", " + ");
  }

  @Test
  void stopsAfterTheAllowedAttempts() {
    AtomicInteger calls = new AtomicInteger();
    Kernel kernel = KernelGenerator.generate(3);
    assertThat(Shrinker.shrink(kernel, k -> calls.incrementAndGet() < 0, 7)).isSameAs(kernel);
    assertThat(calls).hasValue(7);
  }
}
