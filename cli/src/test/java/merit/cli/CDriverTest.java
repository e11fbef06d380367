package merit.cli;

import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static merit.cli.Invocation.released;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import merit.compiler.KernelCompiler;
import merit.onnx.OnnxBuilder;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers;
import merit.ref.host.KernelHeader;
import merit.ref.host.KernelImage;
import merit.ref.io.Resources;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;
import merit.sim.tool.Tool;
import merit.verif.cosim.HostProgram;
import merit.verif.sim.Simulator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code generate} and {@code compile} write, as a C programmer uses it. */
class CDriverTest {
  private static final String RISC_V = "riscv64-unknown-elf-gcc";
  private static final String ARM = "arm-none-eabi-gcc";

  @TempDir static Path temporary;
  static Path folder;

  @BeforeAll
  static void generateAndCompile() throws IOException {
    folder = temporary.resolve("my soc");
    Path config = temporary.resolve("config.json");
    Files.writeString(
        config, "{\"taus\": 1, \"lanes\": 4, \"sharedKb\": 4, \"addressBits\": 40, \"qos\": true}");
    assertThat(merit("generate", "--config", config, "-o", folder).status()).isZero();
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
        .contains("on 4 ALUs");
  }

  @Test
  void aCompiledNetworkGivesTheGoldenModelsAnswer() throws IOException {
    OnnxBuilder m = new OnnxBuilder(17, 4);
    String x = m.input("x \"*/\\ é??/", 1, 2, 6, 7);
    String hidden = m.node("Relu", m.node("Conv", x, m.weights(3, 2, 3, 3), m.weights(3)));
    String y = m.node("Gemm", m.node("Flatten", hidden), m.weights(60, 4), m.weights(4));

    float[] golden = compileAndRunGolden(m, x, y);

    assertThat(runNetwork(released("examples/c/network_host.c"))).isEqualTo(golden);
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
  void aQuantizedNetworkRunsThroughItsNativePortsAndItsPlainOnes() throws IOException {
    OnnxBuilder m = new OnnxBuilder(17, 4);
    String x = m.input("x", 1, 2, 6, 7);
    UnaryOperator<String> rounded =
        real -> {
          String scale = m.scalar(0.011);
          String zero = m.constant(DataType.INT8, m.wholes(-9, -9));
          return m.node(
              "DequantizeLinear", m.node("QuantizeLinear", real, scale, zero), scale, zero);
        };
    String y =
        rounded.apply(m.node("Conv", rounded.apply(x), rounded.apply(m.weights(3, 2, 3, 3))));

    float[] golden = compileAndRunGolden(m, x, y);

    assertThat(runNetwork(example("gemm").resolveSibling("c/network_host.c"))).isEqualTo(golden);
    assertThat(runNetwork(released("examples/c/network_host.c")))
        .containsExactly(golden, within(0.012f));
    JsonNode own =
        new ObjectMapper().readTree(folder.resolve("net.plan.json").toFile()).get("native");
    assertThat(own.at("/inputs/0/type").asText()).isEqualTo("int8");
    assertThat(own.at("/outputs/0/last/count").asInt()).isEqualTo(3);
    assertThat(own.get("layers").asInt()).isEqualTo(1);
  }

  @Test
  void theNetworkExamplesRunAListAndCompileForOtherProcessors() throws Exception {
    OnnxBuilder m = new OnnxBuilder(17, 4);
    String x = m.input("x", 1, 40);
    String hidden = m.node("Relu", m.node("Gemm", x, m.weights(40, 30), m.weights(30)));
    String y = m.node("Gemm", hidden, m.weights(30, 9), m.weights(9));
    float[] golden = compileAndRunGolden(m, x, y);
    Path examples = example("gemm").resolveSibling("c");

    assertThat(runNetwork(examples.resolve("network_host.c"))).isEqualTo(golden);
    assertThat(runOverUio(examples.resolve("uio"), m.data().get(x).data())).isEqualTo(golden);

    Path bench = Files.createDirectories(folder.resolve("bench"));
    Files.writeString(
        bench.resolve("merit_bench.h"), Resources.text(Simulator.class, "merit_bench.h"));
    for (String compiler :
        List.of(RISC_V + " -march=rv32imac -mabi=ilp32", ARM + " -mcpu=cortex-m4")) {
      String flags = " -O2 -std=c99 -Wpedantic -I. -Ibench -isystem /usr/include/newlib";
      compile(compiler + flags, examples.resolve("network_host.c").toString());
    }
  }

  /** For a network whose native ports are rows of int16 with one scale. */
  private static float[] runOverUio(Path example, float[] input) throws Exception {
    List<List<String>> maps =
        List.of(List.of("0x40000000", "0x2000"), List.of("0x2fffff000", "0x10000"));
    for (int n = 0; n < maps.size(); n++) {
      Path map = Files.createDirectories(folder.resolve("sys/class/uio/uio3/maps/map" + n));
      Files.writeString(map.resolve("addr"), maps.get(n).get(0) + "\n");
      Files.writeString(map.resolve("size"), maps.get(n).get(1) + "\n");
      Files.writeString(map.resolve("offset"), "0x0\n");
    }
    Files.writeString(Files.createDirectories(folder.resolve("dev")).resolve("uio3"), "");
    JsonNode ports =
        new ObjectMapper().readTree(folder.resolve("net.plan.json").toFile()).get("native");
    ByteBuffer raw = ByteBuffer.allocate(Short.BYTES * input.length).order(ByteOrder.LITTLE_ENDIAN);
    for (float value : input) {
      raw.putShort((short) Math.rint(value / ports.at("/inputs/0/scales/0").asDouble()));
    }
    Files.write(folder.resolve("x.raw"), raw.array());

    Files.copy(example.resolve("uio_host.c"), folder.resolve("uio_host.c"));
    compile("gcc -O2 -std=c99 -Wpedantic", "uio_host.c");
    Path mock = Path.of(CDriverTest.class.getResource("uio_mock.c").toURI());
    assertThat(run(mock, "uio3", "net.weights", "x.raw", "y.raw")).isEmpty();

    ShortBuffer codes =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("y.raw")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asShortBuffer();
    float[] output = new float[codes.remaining()];
    for (int at = 0; at < output.length; at++) {
      output[at] = (float) (codes.get(at) * ports.at("/outputs/0/scales/0").asDouble());
    }
    return output;
  }

  @Test
  void theDeviceTreeNodeCompilesWithNoWarning() throws IOException {
    Files.copy(example("gemm").resolveSibling("c/uio/merit.dtsi"), folder.resolve("merit.dtsi"));
    Files.writeString(
        folder.resolve("board.dts"),
        """
        /dts-v1/;
        / {
          #address-cells = <1>; #size-cells = <1>;
          intc: interrupt-controller { interrupt-controller; #address-cells = <0>; #interrupt-cells = <3>; };
        };
        /include/ "merit.dtsi"
        """);
    Tool compiler = new Tool("dtc", "device-tree-compiler");
    assertThat(compiler.run(folder, List.of("-O", "dts", "board.dts")))
        .doesNotContain("Warning")
        .contains("0x40000000 0x%x".formatted(1 << Registers.ADDRESS_BITS));
  }

  /** Leaves the network's files and its raw input in the folder. */
  private static float[] compileAndRunGolden(OnnxBuilder m, String x, String y) throws IOException {
    Path model = m.save(temporary.resolve("net.onnx"), y);
    Path input = temporary.resolve("x.npy");
    Path golden = temporary.resolve("y.npy");
    FloatTensor data = m.data().get(x);
    TensorFiles.write(input, data);
    ByteBuffer raw = ByteBuffer.allocate(Float.BYTES * data.data().length);
    raw.order(ByteOrder.nativeOrder()).asFloatBuffer().put(data.data());
    Files.write(folder.resolve("x.f32"), raw.array());

    Path config = folder.resolve("config.json");
    String given = x + "=" + input;
    merit("run", model, "--engine=golden", "--input", given, "--output", y + "=" + golden);
    assertThat(
            merit("compile", model, "--calibrate", given, "--config", config, "-o", folder).err())
        .doesNotContain("warning", "cannot");
    return TensorFiles.readFloats(golden).data();
  }

  private static float[] runNetwork(Path host) {
    List<String> lines = run(host, "net.weights", "x.f32").lines().toList();
    float[] values = new float[lines.size()];
    for (int at = 0; at < values.length; at++) {
      values[at] = Float.parseFloat(lines.get(at));
    }
    return values;
  }

  @Test
  void theDriverNamesEveryFault() throws URISyntaxException {
    Path source = Path.of(CDriverTest.class.getResource("driver_checks.c").toURI());
    assertThat(run(source, "gemm.bin")).isEqualTo("all checks passed\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gcc -Os",
        RISC_V + " -O2 -march=rv32i -mabi=ilp32",
        RISC_V + " -Os -march=rv64imac -mabi=lp64",
        ARM + " -Os -mcpu=cortex-m0",
        ARM + " -O2 -mcpu=cortex-a9"
      })
  void theDriverIsStrictC99AndNeedsNoLibrary(String compiler) {
    compile(compiler + " -std=c99 -ffreestanding -Wpedantic -Wconversion", "merit_driver.c");
    assertThat(new Tool("nm", "binutils").run(folder, List.of("merit_driver.o")))
        .contains(" T merit_load")
        .doesNotContainPattern(" [UBbDd] ");
  }

  /** Compiles in the generated folder, where no warning may come. */
  private static void compile(String command, String... more) {
    List<String> words =
        new ArrayList<>(List.of((command + " -Wall -Wextra -Werror -c").split(" ")));
    words.addAll(List.of(more));
    String program = words.remove(0);
    String debian = program.equals("gcc") ? "gcc" : "gcc-" + program.replace("-gcc", "");
    assertThat(new Tool(program, debian).run(folder, words)).isBlank();
  }

  private static String run(Path source, String... arguments) {
    Path program = folder.resolve("host");
    HostProgram.link(folder, List.of(source), program);
    return new Tool(program.toString(), "").run(folder, List.of(arguments));
  }
}
