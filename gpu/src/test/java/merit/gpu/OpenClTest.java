package merit.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Pipeline;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;
import merit.ref.tensor.Tensor;
import merit.verif.draw.InputGenerator;
import merit.verif.draw.KernelGenerator;
import merit.verif.draw.Repertoire;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the emitted OpenCL against the golden model. The property gpu.kernels sets how many. */
class OpenClTest {
  private static OpenClDevice device;

  @BeforeAll
  static void open() {
    device = OpenClDevice.open();
  }

  @AfterAll
  static void close() {
    if (device != null) {
      device.close();
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("gpu.kernels", 17));
  }

  /** Few random kernels reuse their taps enough to put them in shared memory. */
  static IntStream seedsWithSharedTaps() {
    return IntStream.iterate(1000, seed -> seed + 1)
        .filter(seed -> sharesTaps(KernelGenerator.generate(seed, Repertoire.ALL)))
        .limit(seeds().count() / 4);
  }

  @ParameterizedTest
  @MethodSource("merit.gpu.Examples#names")
  void example(String name) {
    assertEqualsGolden(Examples.parse(name), 32, 1);
  }

  @ParameterizedTest
  @MethodSource({"seeds", "seedsWithSharedTaps"})
  void randomKernel(int seed) {
    assertEqualsGolden(KernelGenerator.generate(seed, Repertoire.ALL), 16 + seed % 17, seed);
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 32})
  void everyExtension(int bits) {
    assertEqualsGolden(Examples.everyExtension(), bits, bits);
  }

  @Test
  void raggedLoopTilesKeepTheOrderOfStatementsAndStores() {
    String source =
        """
        input A[2, 2100] pad edge, B[9] pad -3, C[2, 1999]
        output O[70, 2, 1999], P[70]
        parallel p < 70 {
          v = B[p]
          for a < 2 {
            v = v * 3 + a
            for k < 1999 {
              for j < 5 { v = (v ^ A[a, 2*p - j + k]) + C[1 - a, 1998 - k] }
              O[p, a, k] = v * 1
            }
          }
          P[69 - p] = v >> 3
        }
        """;
    assertEqualsGolden(KernelParser.parse("k", source), 19, 2);
  }

  /** Both nests read A, and only the second one's read needs its padding. */
  @Test
  void theSourceOfSeveralNestsCompilesAsOne() {
    String text =
        """
        input A[40] pad 3 temp T[40] output O[40]
        parallel i < 40 { T[i] = A[i] * 2 }
        parallel i < 40 { O[i] = A[i + 1] + T[39 - i] }
        """;
    Pipeline file = KernelParser.pipeline("two.merit", text, Map.of());
    String source = GpuPipeline.source(file, 32, Dialect.OPENCL);
    Map<String, Tensor> inputs = Map.of("A", Tensor.random(List.of(40), 1));
    Map<String, Tensor> outputs =
        file.run(
            inputs,
            (nest, in, out) -> {
              String name = "merit_two_" + (file.nests().indexOf(nest) + 1);
              try (var loaded =
                  new OpenClKernel(device, GpuProgram.tiled(nest, 32), source, name)) {
                loaded.runInto(in, out);
              }
            });
    assertThat(outputs).isEqualTo(GoldenModel.run(file, 32, inputs).outputs());
  }

  @Test
  void theNaiveBaselineIsExactToo() {
    Kernel kernel = KernelGenerator.generate(4, Repertoire.ALL);
    Map<String, Tensor> inputs = InputGenerator.generate(kernel, 4);
    try (OpenClKernel naive = device.load(GpuProgram.naive(kernel, 16))) {
      assertThat(naive.run(inputs)).isEqualTo(GoldenModel.run(kernel, 16, inputs).outputs());
    }
  }

  @Test
  void usersNamesStayNames() {
    String source =
        """
        input int[9], load0_int[9] output kernel[9] table wrap = [5, -7]
        parallel thread < 9 {
          M_PI = int[thread]
          for n < 9 { M_PI += lookup(wrap, load0_int[n], 3) }
          kernel[thread] = M_PI
        }
        """;
    assertEqualsGolden(KernelParser.parse("9 */\n#error \"\u00e9\\.merit", source), 16, 3);
  }

  private static boolean sharesTaps(Kernel kernel) {
    return kernel.reads().size() > Limits.READS
        && GpuPlanner.tiled(kernel).layouts().keySet().stream().anyMatch(w -> w.reads().size() > 1);
  }

  private static void assertEqualsGolden(Kernel kernel, int bits, long seed) {
    Map<String, Tensor> inputs = InputGenerator.generate(kernel, seed);
    try (OpenClKernel loaded = device.load(GpuProgram.tiled(kernel, bits))) {
      assertThat(loaded.run(inputs))
          .as("at %d bits:%n%s", bits, KernelPrinter.print(kernel))
          .isEqualTo(GoldenModel.run(kernel, bits, inputs).outputs());
    }
  }
}
