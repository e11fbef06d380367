package merit.verif.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;
import merit.verif.check.Benches;
import merit.verif.sim.MemoryModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The examples on the RTL. {@code make test-examples} adds more builds and the full-size runs. */
class ExamplesTest {
  private static final Path ROOT = Path.of(System.getProperty("merit.root"));
  private static final String ALL = "examples.all";
  private static final long SMALL = 5_000_000;
  private static final List<MemoryModel> MEMORIES =
      List.of(MemoryModel.ideal(), MemoryModel.jitter());

  static List<BuildConfig> wideBuilds() {
    List<BuildConfig> builds = new ArrayList<>();
    for (int taus : new int[] {1, 3, 4}) {
      builds.add(BuildConfig.builder().taus(taus).accBits(16).build());
      builds.add(BuildConfig.builder().taus(taus).accBits(32).build());
    }
    return builds;
  }

  static List<BuildConfig> builds() {
    List<BuildConfig> builds = new ArrayList<>();
    builds.add(BuildConfig.builder().taus(1).lanes(4).accBits(16).axiBits(64).build());
    builds.add(Benches.ODD);
    if (Boolean.getBoolean(ALL)) {
      builds.addAll(wideBuilds());
      builds.add(BuildConfig.builder().taus(2).lanes(8).sram(BuildConfig.Sram.DUAL).build());
      builds.add(BuildConfig.builder().taus(1).lanes(16).accBits(16).build());
      builds.add(BuildConfig.builder().taus(32).accBits(16).build());
    } else {
      builds.add(BuildConfig.defaults());
    }
    return builds;
  }

  private static Kernel example(String name, Map<String, Long> params) {
    return KernelParser.parse(ROOT.resolve("examples").resolve(name), params);
  }

  private static Map<String, Tensor> randomInputs(Kernel kernel) {
    Map<String, Tensor> inputs = new HashMap<>();
    kernel
        .inputs()
        .forEach(
            input ->
                inputs.put(
                    input.name(), Tensor.random(input.shape(), input.type(), inputs.size())));
    return inputs;
  }

  private static void check(
      BuildConfig build, List<Kernel> kernels, Function<Kernel, Map<String, Tensor>> inputs) {
    var model =
        Models.build(build, build.lanes() == 32 ? Models.fast(build) : Models.checked(build));
    for (MemoryModel memory : MEMORIES) {
      try (CoSimulation rtl = new CoSimulation(build, model, memory, 5)) {
        for (Kernel kernel : share(kernels, build, memory)) {
          CoSimulation.Result run = rtl.run(kernel, inputs.apply(kernel));
          assertThat(run.comparison().first())
              .as("%s with %s", kernel.position().file(), memory)
              .isEmpty();
          // The counter sees the points of the nest as it runs, which may be unrolled.
          long points = run.compiled().plan().kernel().operations();
          assertThat(run.measurement().split().get(CycleKind.ISSUING))
              .isCloseTo(points / build.lanes(), within((long) build.taus()));
          assertThat(run.measurement().split().get(CycleKind.IDLE)).isPositive();
        }
      }
    }
  }

  /**
   * In the short run the memories take turns, and each kernel meets both on one build or another.
   */
  private static List<Kernel> share(List<Kernel> kernels, BuildConfig build, MemoryModel memory) {
    return IntStream.range(0, kernels.size())
        .filter(
            n -> Boolean.getBoolean(ALL) || MEMORIES.get((n + build.taus() / 2) % 2).equals(memory))
        .mapToObj(kernels::get)
        .toList();
  }

  @ParameterizedTest
  @MethodSource("builds")
  void everyVisionExampleIsBitExact(BuildConfig build) {
    List<Kernel> kernels =
        Stream.of(ROOT.resolve("examples/vision").toFile().list())
            .sorted()
            .map(name -> example("vision/" + name, Map.of("H", 7L, "W", 38L)))
            .toList();
    assertThat(kernels).hasSizeGreaterThanOrEqualTo(14);
    check(build, kernels, ExamplesTest::randomInputs);
  }

  @ParameterizedTest
  @MethodSource("builds")
  void everyExampleIsBitExact(BuildConfig build) throws IOException {
    List<Kernel> kernels;
    try (var files = Files.list(ROOT.resolve("examples"))) {
      kernels =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.endsWith(".merit"))
              .sorted()
              .map(name -> example(name, Map.of()))
              .filter(kernel -> kernel.operations() <= SMALL)
              .toList();
    }
    assertThat(kernels).hasSizeGreaterThanOrEqualTo(19);
    check(build, kernels, ExamplesTest::randomInputs);
  }

  @ParameterizedTest
  @MethodSource("wideBuilds")
  @EnabledIfSystemProperty(named = ALL, matches = "true")
  void fullSizeLayersAreBitExact(BuildConfig build) {
    check(
        build,
        List.of(example("alexnet_conv1.merit", Map.of()), example("conv.merit", Map.of())),
        ExamplesTest::randomInputs);
  }

  @ParameterizedTest
  @MethodSource("wideBuilds")
  @EnabledIfSystemProperty(named = ALL, matches = "true")
  void aFilteredPhotographIsBitExact(BuildConfig build) {
    Path photograph = ROOT.resolve("examples/coffee.png");
    Kernel kernel = example("bilateral.merit", Map.of("H", 128L, "W", 192L));
    Map<String, Tensor> inputs = randomInputs(kernel);
    TensorDecl image = kernel.inputs().get(0);
    inputs.put(
        image.name(), TensorFiles.read(photograph, image.name(), image.shape(), image.type()));
    check(build, List.of(kernel), k -> inputs);
  }

  @Test
  void aConvolutionKeepsFourTausBusy() {
    Kernel kernel = example("conv.merit", Map.of("H", 32L, "W", 32L));
    try (CoSimulation rtl = new CoSimulation(BuildConfig.defaults(), MemoryModel.ddr3(), 1)) {
      CoSimulation.Result run = rtl.run(kernel, randomInputs(kernel));
      assertThat(run.comparison().matches()).isTrue();
      assertThat(run.utilization()).isBetween(0.90, 1.0);
      assertThat((double) run.compiled().predictedCycles() / run.measurement().cycles())
          .isBetween(0.9, 1.1);
    }
  }

  @Test
  void aMismatchNamesTheElementAndBothValues() {
    Tensor golden = new Tensor(List.of(2, 3), new short[] {1, 2, 3, 4, 5, 6});
    Tensor rtl = new Tensor(List.of(2, 3), new short[] {1, 2, 3, 4, -5, 0});
    assertThat(Comparison.of(Map.of("O", rtl), Map.of("O", golden)))
        .hasToString(
            "mismatch: O[1, 1] is -5 on the RTL and 5 in the golden model; 2 element(s) differ");
  }
}
