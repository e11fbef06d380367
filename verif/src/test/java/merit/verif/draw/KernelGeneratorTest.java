package merit.verif.draw;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Padding;
import merit.ref.kernel.Statement;
import merit.ref.lang.KernelPrinter;
import merit.ref.tensor.ElementType;
import merit.verif.draw.Repertoire.Feature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class KernelGeneratorTest {
  private static final List<Kernel> KERNELS = kernels(Repertoire.ALL, 1000);

  @Test
  void aSeedAlwaysGivesTheSameKernelAndData() {
    assertThat(KernelGenerator.generate(7, Repertoire.ALL))
        .isEqualTo(KERNELS.get(7))
        .isNotEqualTo(KERNELS.get(8));
    assertThat(InputGenerator.generate(KERNELS.get(7), 1))
        .isEqualTo(InputGenerator.generate(KERNELS.get(7), 1))
        .isNotEqualTo(InputGenerator.generate(KERNELS.get(7), 2));
  }

  @Test
  void reachesTheLimitsOfTheLanguage() {
    assertThat(KERNELS)
        .anyMatch(k -> k.parallelCount() == 6 && k.product().loops() == 6)
        .anyMatch(
            k -> k.readGroups().size() == Limits.READS && k.storeGroups().size() == Limits.STORES)
        .anyMatch(k -> k.storeGroups().get(0).size() == Limits.STORE_TAPS)
        .anyMatch(k -> k.indices().stream().anyMatch(index -> index.name().contains("_mod")))
        .anyMatch(k -> k.stores().size() > k.outputs().size())
        .anyMatch(k -> k.reads().size() > k.inputs().size())
        .anyMatch(k -> k.tables().size() == Limits.TABLES)
        .anyMatch(k -> k.variables().size() == Limits.LIVE_VARIABLES)
        .anyMatch(k -> k.inputs().stream().anyMatch(input -> input.rank() == Limits.RANK))
        .anyMatch(k -> k.readGroups().stream().anyMatch(taps -> taps.size() == Limits.READ_TAPS))
        .anyMatch(
            k ->
                k.tables().stream().anyMatch(t -> t.entries().size() == Limits.MAX_INDEXED_ENTRIES))
        .anyMatch(k -> k.operations() == 1)
        .anyMatch(k -> IntStream.of(k.extents()).anyMatch(extent -> extent > 1 << 16));
    String all = String.join("", KERNELS.stream().map(KernelPrinter::print).toList());
    assertThat(all).contains("pad edge", "int8 pad -128", " ? ", " << ", " >> ", "[-p0");
    for (Operator operator : Operator.values()) {
      assertThat(all).contains(operator.symbol());
    }
  }

  @Test
  void mostKernelsAreSmallAndComputeSomethingVaried() {
    assertThat(KERNELS.stream().filter(k -> k.operations() <= 20_000).count()).isGreaterThan(900);
    assertThat(KERNELS.stream().filter(KernelGeneratorTest::storesSeveralValues).count())
        .isGreaterThan(KERNELS.size() * 65 / 100);
  }

  @Test
  void aQuarterAreDenseSumsOfEveryKind() {
    List<Kernel> dense =
        KERNELS.stream().filter(kernel -> uses(kernel, Feature.DENSE_SUMS)).toList();
    assertThat(dense)
        .hasSizeBetween(200, 300)
        .anyMatch(k -> k.extent(k.indices().size() - 1) == 1)
        .anyMatch(k -> k.extent(k.indices().size() - 1) > 64)
        .anyMatch(k -> k.product().loops() == 5 && k.variables().contains("pool"))
        .anyMatch(k -> k.inputs().get(0).padding() instanceof Padding.Edge)
        .anyMatch(k -> k.readGroups().stream().anyMatch(taps -> taps.size() == 3));
    assertThat(dense.stream().map(k -> k.outputs().get(0).type())).contains(ElementType.values());
    assertThat(dense.stream().filter(KernelGeneratorTest::storesSeveralValues).count())
        .isGreaterThan(dense.size() * 65 / 100);
  }

  @ParameterizedTest
  @EnumSource
  void aFeatureIsDrawnOnlyIfItIsAllowed(Feature feature) {
    assertThat(KERNELS.stream().filter(kernel -> uses(kernel, feature)).count()).isGreaterThan(80);
    assertThat(kernels(Repertoire.ALL.without(feature), 100))
        .noneMatch(kernel -> uses(kernel, feature));
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 1, 1, 1, 1", "1, 1, 1, 2, 1, 1", "3, 2, 2, 3, 1, 2", "4, 3, 4, 2, 2, 4"})
  void lowerLimitsAreKept(int parallel, int loops, int rank, int reads, int stores, int variables) {
    var repertoire =
        new Repertoire(Repertoire.ALL.features(), parallel, loops, rank, reads, stores, variables);
    assertThat(kernels(repertoire, 200))
        .allMatch(k -> k.parallelCount() <= parallel && k.product().loops() <= loops)
        .allMatch(k -> k.tensors().stream().allMatch(tensor -> tensor.rank() <= rank))
        .allMatch(k -> k.readGroups().size() <= reads && k.storeGroups().size() <= stores)
        .allMatch(k -> k.variables().size() <= variables);
  }

  private static List<Kernel> kernels(Repertoire repertoire, int count) {
    return LongStream.range(0, count)
        .mapToObj(seed -> KernelGenerator.generate(seed, repertoire))
        .toList();
  }

  private static boolean uses(Kernel kernel, Feature feature) {
    Stream<Expr> all = kernel.product().program().stream().flatMap(s -> s.value().subtrees());
    return switch (feature) {
      case TYPES -> kernel.tensors().stream().anyMatch(t -> t.type() != ElementType.INT16);
      case RESCALE -> all.anyMatch(Expr.Rescale.class::isInstance);
      case TAPS -> kernel.reads().size() > Limits.READS;
      case STORE_TAPS -> kernel.stores().size() > Limits.STORES;
      case DIVISION -> all.anyMatch(Expr.Division.class::isInstance);
      case LOOKUP -> all.anyMatch(Expr.Lookup.class::isInstance);
      case TABLE_ENTRIES -> all.anyMatch(Expr.TableEntry.class::isInstance);
      case DENSE_SUMS -> isDenseSum(kernel);
    };
  }

  private static boolean isDenseSum(Kernel kernel) {
    List<Statement> body = kernel.product().body();
    return body.size() == 1
        && body.get(0).value() instanceof Expr.Binary sum
        && sum.left() instanceof Expr.Variable
        && sum.right() instanceof Expr.Binary product
        && product.operator() == Operator.MUL
        && product.operands().stream().allMatch(factor -> isContiguousByte(kernel, factor));
  }

  private static boolean isContiguousByte(Kernel kernel, Expr factor) {
    if (!(factor instanceof Expr.Read number)) {
      return false;
    }
    Access read = kernel.reads().get(number.read());
    int innermost = kernel.indices().size() - 1;
    return read.tensor().type().bytes() == 1
        && read.transform().stride(innermost) == 1
        && read.transform().axis(innermost) == read.tensor().rank() - 1;
  }

  private static boolean storesSeveralValues(Kernel kernel) {
    return GoldenModel.run(kernel, 32, InputGenerator.generate(kernel, 1))
        .outputs()
        .values()
        .stream()
        .map(output -> IntStream.of(output.values()))
        .anyMatch(values -> values.distinct().limit(4).count() == 4);
  }
}
