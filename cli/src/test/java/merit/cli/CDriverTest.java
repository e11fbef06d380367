package merit.cli;

import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static merit.cli.Invocation.released;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import merit.compiler.KernelCompiler;
import merit.onnx.OnnxBuilder;
import merit.ref.contract.BuildConfig;
import merit.ref.host.KernelHeader;
import merit.ref.host.KernelImage;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;
import merit.sim.tool.Tool;
import merit.verif.cosim.HostProgram;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code generate} and {@code compile} write, as a C programmer uses it. */
class CDriverTest {
  @TempDir static Path temporary;
  static Path folder;

  @BeforeAll
  static void generateAndCompile() throws IOException {
    folder = temporary.resolve("my soc");
    assertThat(merit("generate", "--taus=3", "--lanes=4", "-o", folder).status()).isZero();
    Path config = folder.resolve("config.json");
    assertThat(merit("compile", example("gemm"), "--config", config, "-o", folder).err()).isEmpty();
    assertThat(merit("compile", example("gemm"), "--name=other", "-o", folder).err()).isEmpty();

    // The driver checks addresses before the build, so any descriptor serves.
    String copy = "input A[3] %s, B[3] %s output C[3] %s parallel i < 3 { C[i] = A[i] + B[i] }";
    Kernel typed = KernelParser.parse("k", copy.formatted("int8", "int32", "uint8"));
    Kernel plain = KernelParser.parse("k", copy.formatted("", "", ""));
    var image =
        new KernelImage(typed, KernelCompiler.compile(plain, BuildConfig.defaults()).descriptor());
    Files.writeString(folder.resolve("typed.h"), KernelHeader.of("typed", image));
  }

  @Test
  void theExampleMultipliesOnTheRtl() {
    assertThat(run(example("gemm").resolveSibling("c/gemm_host.c")))
        .startsWith("2145 of 2145 elements are right")
        .contains("on 12 ALUs");
  }

  static List<Path> networkHosts() {
    return List.of(
        example("gemm").resolveSibling("c/network_host.c"), released("examples/c/network_host.c"));
  }

  @ParameterizedTest
  @MethodSource("networkHosts")
  void aCompiledNetworkGivesTheGoldenModelsAnswer(Path host) throws IOException {
    OnnxBuilder m = new OnnxBuilder(17, 4);
    String x = m.input("x \"*/\\ é??/", 1, 2, 6, 7);
    String hidden = m.node("Relu", m.node("Conv", x, m.weights(3, 2, 3, 3), m.weights(3)));
    String y = m.node("Gemm", m.node("Flatten", hidden), m.weights(60, 4), m.weights(4));
    Path model = m.save(temporary.resolve("net.onnx"), y);
    Path input = temporary.resolve("x.npy");
    Path golden = temporary.resolve("y.npy");
    FloatTensor data = m.data().get(x);
    TensorFiles.write(input, data);
    ByteBuffer raw = ByteBuffer.allocate(Float.BYTES * data.data().length);
    raw.order(ByteOrder.nativeOrder()).asFloatBuffer().put(data.data());
    Files.write(folder.resolve("x.f32"), raw.array());

    Path config = folder.resolve("config.json");
    merit(
        "run", model, "--engine=golden", "--input", x + "=" + input, "--output", y + "=" + golden);
    assertThat(
            merit(
                    "compile",
                    model,
                    "--calibrate",
                    x + "=" + input,
                    "--config",
                    config,
                    "-o",
                    folder)
                .err())
        .isEmpty();
    List<Float> printed = run(host, "net.weights", "x.f32").lines().map(Float::valueOf).toList();
    assertThat(TensorFiles.readFloats(golden).data())
        .containsExactly(printed.toArray(Float[]::new));

    JsonNode plan = new ObjectMapper().readTree(folder.resolve("net.plan.json").toFile());
    assertThat(plan.at("/inputs/0/name").asText()).isEqualTo(x);
    assertThat(plan.at("/outputs/0").fieldNames())
        .toIterable()
        .containsExactly("name", "shape", "fraction", "offset", "softmax");
    assertThat(folder.resolve("net.bin"))
        .hasSize(
            plan.at("/layers/1/imageOffset").asLong() + plan.at("/layers/1/imageBytes").asLong());
  }

  @Test
  void theDriverNamesEveryFault() throws URISyntaxException {
    Path source = Path.of(CDriverTest.class.getResource("driver_checks.c").toURI());
    assertThat(run(source, "gemm.bin")).isEqualTo("all checks passed\n");
  }

  @Test
  void theDriverIsStrictC99AndNeedsNoLibrary() {
    String flags = "-std=c99 -ffreestanding -Os -Wall -Wextra -Wpedantic -Wconversion -Werror";
    new Tool("gcc", "gcc").run(folder, List.of((flags + " -c merit_driver.c").split(" ")));
    assertThat(new Tool("nm", "binutils").run(folder, List.of("merit_driver.o")))
        .contains(" T merit_load")
        .doesNotContainPattern(" [UBbDd] ");
  }

  private static String run(Path source, String... arguments) {
    Path program = folder.resolve("host");
    HostProgram.link(folder, List.of(source), program);
    return new Tool(program.toString(), "").run(folder, List.of(arguments));
  }
}
