package merit.cli;

import static merit.cli.Invocation.merit;
import static merit.cli.Invocation.released;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ConfigFile;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Shapes;
import merit.ref.tensor.Tensor;
import merit.sim.tool.Tool;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.HostProgram;
import merit.verif.cosim.Models;
import merit.verif.sim.MemoryModel;
import merit.verif.sim.Simulator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * The kernels and programs of an earlier release, built and run against today's code. Its
 * network_host.c runs in {@link CDriverTest}.
 */
class ReleasedProgramsTest {
  private static final Path CONFIG = released("config.json");

  /** Larger kernels are compiled, but run only on the golden model. */
  private static final long MOST_OPERATIONS_ON_RTL = 500_000;

  @TempDir static Path generated;

  @BeforeAll
  static void generate() {
    assertThat(merit("generate", "--config", CONFIG, "-o", generated).status()).isZero();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/released/a818f18/results.csv")
  void itsKernelsKeepTheirResults(String file, int hash) {
    BuildConfig build = ConfigFile.read(CONFIG);
    Kernel kernel = KernelParser.parse(released("examples/" + file), Map.of());
    Map<String, Tensor> inputs = inputs(kernel);
    assertThat(hashOf(kernel, GoldenModel.run(kernel, build.accBits(), inputs)::output))
        .isEqualTo(hash);
    if (kernel.operations() > MOST_OPERATIONS_ON_RTL) {
      assertThat(CoSimulation.compile(kernel, build, MemoryModel.ideal()).predictedCycles())
          .isGreaterThan(kernel.operations() / build.alus());
      return;
    }
    var model = Simulator.builder(Models.checked(build)).build(generated);
    try (CoSimulation rtl = new CoSimulation(build, model, MemoryModel.ideal(), 1)) {
      assertThat(hashOf(kernel, rtl.run(kernel, inputs).outputs()::get)).isEqualTo(hash);
    }
  }

  @Test
  void itsCExampleMultipliesOnTheRtl() {
    Path config = generated.resolve("config.json");
    Path gemm = released("examples/gemm.merit");
    assertThat(merit("compile", gemm, "--config", config, "-o", generated).err()).isEmpty();
    Path program = generated.resolve("host");
    HostProgram.link(generated, List.of(released("examples/c/gemm_host.c")), program);
    assertThat(output(program)).startsWith("2145 of 2145 elements are right").contains("16 ALUs");
  }

  @Test
  void theDriverRefusesItsImageByTheVersion() throws URISyntaxException {
    Path source = Path.of(ReleasedProgramsTest.class.getResource("load_released.c").toURI());
    String headers = "-I" + released("compiled");
    new Tool("gcc", "gcc")
        .run(generated, List.of(headers, "-I.", source.toString(), "merit_driver.c", "-o", "load"));
    assertThat(output(generated.resolve("load"))).isEqualTo("MERIT_WRONG_VERSION\n");
  }

  @Test
  void itsJavaExampleCompilesAndPasses(@TempDir Path classes, @TempDir Path folders)
      throws IOException, ReflectiveOperationException {
    var messages = new ByteArrayOutputStream();
    String source = released("examples/MeritTest.java").toString();
    String classPath = System.getProperty("java.class.path");
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-proc:none",
                "-cp",
                classPath,
                "-d",
                classes.toString(),
                source);
    assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();

    URL[] urls = {classes.toUri().toURL()};
    try (var loader = new URLClassLoader(urls, getClass().getClassLoader())) {
      Class<?> example = loader.loadClass("example.MeritTest");
      Constructor<?> constructor = example.getDeclaredConstructor();
      constructor.setAccessible(true);
      List<Method> tests =
          Stream.of(example.getDeclaredMethods())
              .filter(method -> method.isAnnotationPresent(Test.class))
              .toList();
      assertThat(tests).hasSize(2);
      for (Method test : tests) {
        // The only parameters are temporary folders.
        Object[] arguments = new Object[test.getParameterCount()];
        Arrays.fill(arguments, Files.createDirectory(folders.resolve(test.getName())));
        test.setAccessible(true);
        test.invoke(constructor.newInstance(), arguments);
      }
    }
  }

  /** Java specifies the sequence of {@link Random}, so the release had the same values. */
  private static Map<String, Tensor> inputs(Kernel kernel) {
    Random random = new Random(1);
    Map<String, Tensor> inputs = new HashMap<>();
    for (TensorDecl input : kernel.inputs()) {
      short[] data = new short[(int) Shapes.elements(input.shape())];
      for (int n = 0; n < data.length; n++) {
        data[n] = (short) (random.nextInt(512) - 256);
      }
      inputs.put(input.name(), new Tensor(input.shape(), data));
    }
    return inputs;
  }

  private static int hashOf(Kernel kernel, Function<String, Tensor> outputs) {
    return Arrays.deepHashCode(
        kernel.outputs().stream().map(output -> outputs.apply(output.name()).data()).toArray());
  }

  private static String output(Path program) {
    return new Tool(program.toString(), "").run(generated, List.of());
  }
}
