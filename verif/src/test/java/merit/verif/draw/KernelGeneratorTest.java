package merit.verif.draw;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Operator;
import merit.ref.lang.KernelPrinter;
import org.junit.jupiter.api.Test;

class KernelGeneratorTest {
  private static final List<Kernel> KERNELS =
      LongStream.range(0, 500).mapToObj(KernelGenerator::generate).toList();

  @Test
  void aSeedAlwaysGivesTheSameKernelAndData() {
    assertThat(KernelGenerator.generate(7)).isEqualTo(KERNELS.get(7)).isNotEqualTo(KERNELS.get(8));
    assertThat(InputGenerator.generate(KERNELS.get(7), 1))
        .isEqualTo(InputGenerator.generate(KERNELS.get(7), 1))
        .isNotEqualTo(InputGenerator.generate(KERNELS.get(7), 2));
  }

  @Test
  void reachesTheLimitsOfTheLanguage() {
    assertThat(KERNELS)
        .anyMatch(k -> k.parallelCount() == 6 && k.product().loops() == 6)
        .anyMatch(k -> k.reads().size() == Limits.READS && k.stores().size() == Limits.STORES)
        .anyMatch(k -> k.stores().size() > k.outputs().size())
        .anyMatch(k -> k.reads().size() > k.inputs().size())
        .anyMatch(k -> k.tables().size() == Limits.TABLES)
        .anyMatch(k -> k.variables().size() == Limits.LIVE_VARIABLES)
        .anyMatch(k -> k.inputs().stream().anyMatch(input -> input.rank() == Limits.RANK))
        .anyMatch(k -> k.operations() == 1)
        .anyMatch(k -> IntStream.of(k.extents()).anyMatch(extent -> extent > 1 << 16));
    String all = String.join("", KERNELS.stream().map(KernelPrinter::print).toList());
    assertThat(all).contains("pad edge", "pad -32768", " ? ", " << ", " >> ", "[-p0");
    for (Operator operator : Operator.values()) {
      assertThat(all).contains(operator.symbol());
    }
  }

  @Test
  void mostKernelsAreSmallAndComputeSomethingVaried() {
    assertThat(KERNELS.stream().filter(k -> k.operations() <= 20_000).count()).isGreaterThan(450);
    assertThat(KERNELS.stream().filter(KernelGeneratorTest::storesSeveralValues).count())
        .isGreaterThan(KERNELS.size() * 65 / 100);
  }

  private static boolean storesSeveralValues(Kernel kernel) {
    return GoldenModel.run(kernel, 32, InputGenerator.generate(kernel, 1))
        .outputs()
        .values()
        .stream()
        .map(output -> IntStream.range(0, output.data().length).map(n -> output.data()[n]))
        .anyMatch(values -> values.distinct().limit(4).count() == 4);
  }
}
