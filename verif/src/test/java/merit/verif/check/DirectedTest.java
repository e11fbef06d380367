package merit.verif.check;

import static merit.verif.check.Benches.ODD;
import static merit.verif.check.Benches.SMALL;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildConfig.Sram;
import merit.ref.contract.Registers.Counter;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.Placement;
import merit.verif.draw.InputGenerator;
import merit.verif.draw.KernelGenerator;
import merit.verif.sim.MemoryModel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of case that have broken other accelerators. Each run has all the regression's checks. */
class DirectedTest {
  private static final BuildConfig CRAMPED =
      SMALL.toBuilder().taus(3).axiBits(256).read0Words(64).read1Words(64).psumWords(32).build();
  private static final BuildConfig WIDE_BUS =
      BuildConfig.builder().taus(1).lanes(8).accBits(21).axiBits(512).sram(Sram.DUAL).build();

  private static final TrialRunner RUNNER = new TrialRunner();

  @AfterAll
  static void stop() {
    RUNNER.close();
  }

  static List<BuildConfig> everyBusWidth() {
    return List.of(SMALL, ODD, CRAMPED, WIDE_BUS);
  }

  @ParameterizedTest
  @CsvSource({"33, 65, 17", "1, 1, 1", "1, 65, 1", "33, 1, 17", "3, 5, 1"})
  void raggedTilesLeaveTheGuardWordsAlone(int rows, int depth, int columns) {
    Kernel gemm =
        kernel(
            """
            param M = %d, K = %d, N = %d
            input A[M, K], B[K, N] output G[M + 2, N + 2]
            parallel m < M, n < N {
              acc = 0
              for k < K { acc += (A[m, k] * B[k, n]) >> 9 }
              G[m + 1, n + 1] = acc
            }
            """
                .formatted(rows, depth, columns));
    passes(ODD, gemm, 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {127, 128, 129, 257})
  void poolsAtWidthsAroundAPowerOfTwo(int width) {
    Kernel pool =
        kernel(
            """
            param W = %d
            input I[2, 6, 2*W] output O[2, 3, W]
            parallel c < 2, y < 3, x < W {
              m = -32768
              for j < 2, i < 2 { m = max(m, I[c, 2*y + j, 2*x + i]) }
              O[c, y, x] = m
            }
            """
                .formatted(width));
    passes(ODD, pool, 3);
  }

  /** Whether this pool's start fuses away depends on which reads share a pipeline. */
  @Test
  void aPoolIsInterleavedOnlyWhereItsProgramAllowsIt() {
    Kernel pool =
        kernel(
            """
            input I[15], F[4, 2] output O[60]
            parallel x < 15, m < 4 {
              pool = 0
              for j < 2 {
                for k < 2 { acc = I[x] * F[m, k] }
                pool = max(acc, pool)
              }
              O[4*x + m] = pool
            }
            """);
    int interleaved = 0;
    for (long seed = 0; seed < 300; seed++) {
      Trial trial =
          new Trial(SMALL, pool, new Conditions(seed, "ideal", 0, false, Disturbance.NONE));
      CompiledKernel compiled = trial.compile();
      if (compiled.plan().tiling().interleaves()) {
        assertThat(Benches.failureOf(RUNNER.run(trial, compiled))).as("seed %d", seed).isEmpty();
        interleaved++;
      }
    }
    assertThat(interleaved).isGreaterThan(10);
  }

  @ParameterizedTest
  @MethodSource("everyBusWidth")
  void padsRowsOfAboutOneLineAndOneBurst(BuildConfig build) {
    for (int words : List.of(build.lineWords(), 16 * build.lineWords())) {
      for (int width = words - 1; width <= words + 1; width++) {
        passes(build, window(1, 3, width, width % 2 == 0 ? "edge" : "-7"), 2);
        passes(build, window(1, 2, width, width % 2 == 0 ? "-7" : "edge"), 1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "output O[N] parallel x < N { O[x] = A[x - N + 4] + (x >> 1) }",
        "output O[1] parallel x < 1 { v = 0 for k < N { v += A[k - N + 4] } O[x] = v }"
      })
  void anIndexReachesTheGreatestExtent(String nest) {
    Kernel kernel = kernel("param N = " + Limits.EXTENT + " input A[7] pad edge " + nest);
    assertThat(cycles(SMALL, kernel, MemoryModel.ideal())).isGreaterThan(Limits.EXTENT / 4);
  }

  @ParameterizedTest
  @MethodSource("merit.verif.check.DirectedCase#all")
  void whatRandomKernelsSeldomReach(DirectedCase directed) {
    assertThat(directed.run(RUNNER, CRAMPED).map(Benches::failureOf)).isEmpty();
  }

  /** In the usual order, three operands of three registers each need five, and four are left. */
  @ParameterizedTest
  @ValueSource(strings = {"(@ ? @ : @)", "(@ + ((@ * @) >> 1))", "(@ - @ * @)", "(@ + abs(@ - @))"})
  void aDeepExpressionRunsBesideEightLiveVariables(String form) {
    Random random = new Random(1);
    for (int n = 0; n < 4; n++) {
      Kernel crowded =
          kernel(
              """
              input A[90] output O[2, 90]
              parallel x < 90 {
                a = A[x] & 3 b = A[x] & 6 c = A[x] & 9 d = A[x] & 12
                e = A[x] & 17 f = A[x] & 24 g = A[x] & 34 h = A[x] & 48
                O[0, x] = %s
                O[1, x] = a + b + c + d + e + f + g + h
              }
              """
                  .formatted(filled(form, () -> choices(2, random))));
      short[] stored = passes(ODD, crowded, 1).get(0).result().outputs().get("O").data();
      assertThat(IntStream.range(0, 90).map(x -> stored[x]).distinct().count()).isGreaterThan(3);
    }
  }

  private static String choices(int depth, Random random) {
    return depth == 0
        ? String.valueOf("abcdefghx".charAt(random.nextInt(9)))
        : filled("(@ ? @ : @)", () -> choices(depth - 1, random));
  }

  private static String filled(String form, Supplier<String> operand) {
    return Pattern.compile("@").matcher(form).replaceAll(at -> operand.get());
  }

  @Test
  void depthwiseChannelsStayApart() {
    Kernel depthwise = window(2, 4, 4, "0");
    Map<String, Tensor> inputs = new HashMap<>();
    short[] image = new short[32];
    for (int at = 0; at < image.length; at++) {
      image[at] = (short) (at < 16 ? 16 * (1 + at) : -160 * at);
    }
    short[] weights = new short[18];
    weights[4] = 16;
    weights[9 + 5] = 32;
    inputs.put("I", new Tensor(List.of(2, 4, 4), image));
    inputs.put("F", new Tensor(List.of(2, 3, 3), weights));
    try (var rtl = Benches.open(ODD, MemoryModel.jitter())) {
      short[] output = rtl.run(depthwise, inputs).outputs().get("O").data();
      for (int at = 0; at < image.length; at++) {
        int expected = at < 16 ? image[at] : at % 4 == 3 ? 0 : 2 * image[at + 1];
        assertThat(output[at]).as("element %d", at).isEqualTo((short) expected);
      }
    }
    passes(ODD, depthwise, 6);
  }

  @ParameterizedTest
  @MethodSource("everyBusWidth")
  void tensorsStartAtEveryEvenAddressBeforeAPageEnds(BuildConfig build) {
    Kernel kernel = window(1, 2, 70, "edge");
    CompiledKernel compiled = KernelCompiler.compile(kernel, build);
    try (var rtl = Benches.open(build, MemoryModel.jitter())) {
      for (long at = 0xFB0; at <= 0x1000; at += 2) {
        // The output also goes to the very top of the address space.
        long output = at == 0x1000 ? (1L << 32) - 280 : 0x4000 + at;
        var placement = new Placement(Map.of("I", at, "F", 0x2000 + at, "O", output));
        var run = rtl.run(compiled, InputGenerator.generate(kernel, at), placement);
        assertThat(run.comparison().first()).as("at 0x%x", at).isEmpty();
      }
    }
  }

  /** The bench fails a run whose payload changes under a stall. This shows that stalls happen. */
  @Test
  void payloadsHoldWhileEachReadyIsLowAtRandom() {
    Kernel kernel = window(2, 5, 40, "3");
    long unstalled = cycles(SMALL, kernel, MemoryModel.ideal());
    assertThat(passes(SMALL, kernel, 20))
        .anyMatch(run -> run.result().measurement().total(Counter.WAIT_WRITE) > 0)
        .filteredOn(run -> run.result().measurement().cycles() > unstalled)
        .hasSizeGreaterThan(15);
  }

  @Test
  void aHundredKernelsRunInARowOnTheSmallestBuffersWithNoReset() {
    try (var rtl = Benches.open(CRAMPED, MemoryModel.jitter())) {
      int ran = 0;
      for (long seed = 0; ran < 100; seed++) {
        Kernel kernel = KernelGenerator.generate(seed);
        var trial = new Trial(CRAMPED, kernel, Conditions.draw(seed));
        Optional<CompiledKernel> compiled =
            kernel.operations() <= 3000 ? ifTapsFit(trial) : Optional.empty();
        if (compiled.isPresent()) {
          var run = rtl.run(compiled.get(), trial.inputs(), trial.placement());
          assertThat(run.comparison().first()).as("seed %d", seed).isEmpty();
          ran++;
        }
      }
    }
  }

  private static Optional<CompiledKernel> ifTapsFit(Trial trial) {
    try {
      return Optional.of(trial.compile());
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageContaining("too far apart for the buffers");
      return Optional.empty();
    }
  }

  @Test
  void aConvolutionLosesUnderFivePercentAtAHundredCyclesOfLatency() {
    Path file = Path.of(System.getProperty("merit.root"), "examples", "conv.merit");
    Kernel conv = KernelParser.parse(file, Map.of("H", 32L, "W", 32L));
    BuildConfig build = BuildConfig.defaults();
    long prompt = cycles(build, conv, MemoryModel.ideal());
    long late = cycles(build, conv, new MemoryModel.Ideal(100));
    assertThat((double) late / prompt).isStrictlyBetween(1.0, 1.05);
  }

  /** A depthwise 3 x 3 convolution. */
  private static Kernel window(int channels, int height, int width, String pad) {
    return kernel(
        """
        param C = %d, H = %d, W = %d
        input I[C, H, W] pad %s, F[C, 3, 3] output O[C, H, W]
        parallel c < C, y < H, x < W {
          acc = 0
          for j < 3, i < 3 { acc += (I[c, y + j - 1, x + i - 1] * F[c, j, i]) >> 4 }
          O[c, y, x] = acc
        }
        """
            .formatted(channels, height, width, pad));
  }

  private static Kernel kernel(String source) {
    return KernelParser.parse("directed.merit", source);
  }

  /** Under jitter, with the compiler's tiling and drawn ones in turn. */
  private static List<Verdict.Passed> passes(BuildConfig build, Kernel kernel, int runs) {
    List<Verdict.Passed> passed = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      long seed = kernel.operations() + run;
      var conditions = new Conditions(seed, "jitter", 0, run % 2 == 0, Disturbance.NONE);
      Verdict verdict = RUNNER.run(new Trial(build, kernel, conditions));
      assertThat(Benches.failureOf(verdict)).as("%s", conditions).isEmpty();
      passed.add((Verdict.Passed) verdict);
    }
    return passed;
  }

  private static long cycles(BuildConfig build, Kernel kernel, MemoryModel memory) {
    try (var rtl = Benches.open(build, memory)) {
      // Tuned for no latency in particular, as a user's would be.
      var run =
          rtl.run(
              KernelCompiler.compile(kernel, build),
              InputGenerator.generate(kernel, 1),
              Placement.aligned(kernel));
      assertThat(run.comparison().first()).isEmpty();
      return run.measurement().cycles();
    }
  }
}
