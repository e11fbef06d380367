package merit.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import merit.compiler.tiling.Tiling;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import org.junit.jupiter.api.Test;

class KernelCompilerTest {
  private static final BuildConfig ONE_TAU = BuildConfig.builder().taus(1).accBits(16).build();

  private static Kernel example(String name, Map<String, Long> params) {
    return KernelParser.parse(
        Path.of(System.getProperty("merit.root"), "examples", name + ".merit"), params);
  }

  private static CompiledKernel compile(String body) {
    String text = "input A[64, 9]\noutput O[64]\nparallel i < 64 {\n" + body + "\n}";
    return KernelCompiler.compile(KernelParser.parse("k.merit", text, Map.of()), ONE_TAU);
  }

  private static String repeat(int count, String statement) {
    return IntStream.range(0, count)
        .mapToObj(n -> statement.replace("#", "" + n))
        .collect(Collectors.joining("\n"));
  }

  @Test
  void setUpReluAndStoreFuseIntoOneMac() {
    CompiledKernel compiled =
        compile("acc = 0; for k < 9 { acc += A[i, k] * 3 }; O[i] = max(acc, 0)");
    assertThat(compiled.plan().program().cyclesPerWarp()).isEqualTo(9);
    assertThat(compiled.explain())
        .contains("MAC", "a is 0 at the first k; stores O, within 0 to 32767");
  }

  @Test
  void theInstructionLimitNamesBothFigures() {
    assertThat(
            compile("v = A[i, 0]\n" + repeat(63, "v = v ^ (1 + #)") + "\nO[i] = v")
                .descriptor()
                .words())
        .isNotEmpty();
    assertThatThrownBy(
            () -> compile("v = A[i, 0]\n" + repeat(65, "v = v ^ (1 + #)") + "\nO[i] = v"))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(
            "k.merit:3:1: the kernel needs 66 instructions, and the limit is 64");
  }

  @Test
  void theVariableLimitNamesBothFigures() {
    IntFunction<String> sums =
        n ->
            repeat(n, "v# = 0")
                + "\nfor k < 900 {"
                + repeat(n, "v# += (A[i, 0] + k) >> #")
                + "}\nO[i] = 0"
                + repeat(n, " + v#");
    assertThat(compile(sums.apply(8)).plan().program().savedRegisters(0)).isEqualTo(8);
    assertThatThrownBy(() -> compile(sums.apply(9)))
        .hasMessageContaining("9 live variables, and the limit is 8");
  }

  @Test
  void tausShareTilesAndAPoolWindowSharesItsWeights() {
    Kernel kernel = example("conv_pool", Map.of("C", 128L, "M", 128L, "H", 56L, "W", 56L));
    CompiledKernel compiled = KernelCompiler.compile(kernel, ONE_TAU.toBuilder().taus(8).build());
    Tiling tiling = compiled.plan().tiling();
    assertThat(tiling.usedTaus()).isEqualTo(8);
    assertThat(tiling.outerLoops()).isEqualTo(2);
    assertThat(compiled.plan().reads()).anyMatch(read -> read.sharers() > 1);
  }

  @Test
  void weightsThatFitAreFetchedOnce() {
    Kernel kernel = example("conv", Map.of("C", 3L, "M", 8L, "H", 200L, "W", 224L));
    assertThat(KernelCompiler.compile(kernel, ONE_TAU).plan().reads().get(1).fetches())
        .isEqualTo(1);
  }

  @Test
  void theSameInputGivesTheSameDescriptor() {
    assertThat(KernelCompiler.compile(example("correlation", Map.of()), ONE_TAU).descriptor())
        .isEqualTo(KernelCompiler.compile(example("correlation", Map.of()), ONE_TAU).descriptor());
  }
}
