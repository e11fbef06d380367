package merit.cli;

import static merit.cli.Invocation.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import merit.onnx.OnnxBuilder;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ConfigFile;
import merit.ref.contract.Feature;
import merit.ref.contract.Mapping;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExploreCommandTest {
  private static final String PRODUCT =
      """
      param N = 32
      input A[N, 64] int8, B[N, 64] int8
      output C[N, N] int32
      parallel i < N, j < N { s = 0  for k < 64 { s += A[i, k] * B[j, k] }  C[i, j] = s }
      """;

  @TempDir Path folder;
  private Path kernel;
  private Path out;

  @BeforeEach
  void writeTheKernel() throws IOException {
    kernel = Files.writeString(folder.resolve("a <b>&.merit"), PRODUCT);
    out = folder.resolve("my results");
  }

  @Test
  void thePickFitsIsLeanAndIsAsFastAsExplainSays() throws IOException {
    JsonNode results = results("--max-gates 563,200 --max-sram-kb 320 --builds 16 --no-run");
    JsonNode pick = results.get("pick");
    assertThat(pick.get("gates").asLong()).isBetween(100_000L, 563_200L);
    assertThat(pick.get("sramBits").asLong()).isLessThanOrEqualTo(320 * 8192);
    JsonNode preset = results.at("/presets/1");
    assertThat(preset.get("preset").asText()).isEqualTo("edge256");
    assertThat(cycles(pick)).isLessThanOrEqualTo(cycles(preset));

    BuildConfig build = ConfigFile.read(out.resolve("config.json"));
    assertThat(build.isDense()).isTrue();
    assertThat(build.accBits()).isEqualTo(32);
    assertThat(build.get(Feature.TABLES)).isZero();
    assertThat(Invocation.merit("explain", kernel, "--config", out.resolve("config.json")).out())
        .contains("Predicted cycles: %,d ".formatted(cycles(pick)));

    List<JsonNode> points = results.get("points").valueStream().toList();
    assertThat(Files.readAllLines(out.resolve("results.csv"))).hasSize(1 + points.size());
    for (JsonNode point : points) {
      boolean isBeaten =
          points.stream()
              .filter(other -> other.get("fits").asBoolean() && cycles(other) < cycles(point))
              .anyMatch(other -> other.get("gates").asLong() <= point.get("gates").asLong());
      assertThat(point.get("onFront").asBoolean() && isBeaten).isFalse();
    }
    assertThat(points).filteredOn(point -> point.get("onFront").asBoolean()).hasSizeGreaterThan(1);
    assertThat(out.resolve("index.html"))
        .content()
        .contains("<svg", ">edge256<", "a &lt;b&gt;&amp;.merit")
        .doesNotContain("<b>", "<script", "src=", "href=");
  }

  @Test
  void aListWithNoLimitIsAPlainStudy() throws IOException {
    JsonNode points = results("--taus 1,2,4 --lanes 8 --no-run").get("points");
    assertThat(points.findValuesAsText("taus")).containsExactly("1", "2", "4");
    assertThat(points.findValuesAsText("registers")).containsOnly("12");
    assertThat(cycles(points.get(0))).isGreaterThan(2 * cycles(points.get(2)));
  }

  @Test
  void withALimitEachValueOfAListGetsItsOwnSearch() throws IOException {
    Invocation run =
        explore("--device xc7a35tcpg236-1 --taus 1,32 --sram dual --builds 8 --no-run");
    assertThat(run.out()).containsPattern(" 32 .*too large");
    JsonNode pick = read().get("pick");
    assertThat(pick.get("luts").asLong()).isLessThanOrEqualTo(16_640);
    assertThat(pick.get("dsps").asLong()).isLessThanOrEqualTo(90);
    assertThat(read().get("points").findValuesAsText("sram")).containsOnly("dual");
    assertThat(ConfigFile.read(out.resolve("config.json")).mapping()).isEqualTo(Mapping.DSP48);
  }

  @Test
  void shardsAndASecondRunGiveTheResultOfOneRun() throws IOException {
    String options = "--max-gates 200k --terms 4 --builds 10 --no-run";
    JsonNode whole = results(options);
    File[] runs = out.resolve("runs").toFile().listFiles();
    Files.writeString(runs[0].toPath(), "{\"cycles\": [");
    Files.writeString(runs[1].toPath(), "{}");
    assertThat(explore(options).err()).contains((runs.length - 2) + " builds were done by earlier");
    assertThat(read()).isEqualTo(whole);

    out = folder.resolve("node1");
    assertThat(explore(options + " --shard 1/2").status()).isZero();
    assertThat(out.resolve("config.json")).doesNotExist();
    Path first = out;
    out = folder.resolve("node2");
    explore(options + " --shard 2/2");
    long done = Stream.of(first, out).mapToInt(f -> f.resolve("runs").toFile().list().length).sum();
    assertThat(explore(options + " --merge", first).err()).contains(done + " builds were done");
    assertThat(read()).isEqualTo(whole);

    assertThat(explore(options + " -D N=16").err()).doesNotContain("earlier");
    assertThat(cycles(read().get("pick"))).isLessThan(cycles(whole.get("pick")));
  }

  @Test
  void runsThePickOnTheRtlForAKernelAndAModel() throws IOException {
    OnnxBuilder m = new OnnxBuilder(17, 4);
    String x = m.input("x", 1, 2, 12, 12);
    Path model = m.save(folder.resolve("net.onnx"), m.node("Conv", x, m.weights(4, 2, 3, 3)));
    Path config =
        Files.writeString(
            folder.resolve("small.json"),
            "{\"taus\": 1, \"lanes\": 4, \"accBits\": 16, \"axiBits\": 64}");
    kernel = example("gemm");
    Invocation run = explore("-D K=9 --config", config, model);
    assertThat(run.out()).containsPattern("gemm.merit: [0-9,]+ predicted, [0-9,]+ measured");
    JsonNode pick = read().get("pick");
    assertThat(pick.get("cycles").asLong()).isCloseTo(cycles(pick), withinPercentage(15));
    assertThat(Invocation.merit("run", kernel, "-DK=9", "--config", config).out())
        .contains("cycles %,d ".formatted(pick.at("/cyclesByFile/0").asLong()));
  }

  @Test
  void saysHowNearTheSmallestBuildComes() throws IOException {
    Invocation run = explore("--max-gates 20000");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("nothing fits", "--taus 1 --lanes 4");
    assertThat(out.resolve("config.json")).doesNotExist();
    String needed = run.err().replaceAll("(?s).*higher: ([0-9,]+) gates.*", "$1");
    assertThat(results("--builds 1 --no-run --max-gates " + needed).at("/pick/lanes").asInt())
        .isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --max-gates many                  | a positive number
          --max-gates 1,5M                  | a positive number
          --max-sram-kb 0                   | at least 1
          --device zynq-7010                | did you mean 'zynq-7020'
          --device k26 --max-gates 1M       | --max-gates is for standard cells
          --device ecp5-85 --mapping cells  | knows no --mapping cells
          --taus 2,40                       | --taus must be from 1 to 32, not 40
          --lanes 8,x --max-gates 1M        | not 'x'
          -D n=3                            | did you mean 'N'
          --data int8                       | only for .onnx models
          --parallel-indices 2 --builds 0   | --builds must be at least 1
          --merge nowhere                   | no such folder
          """)
  void refusesBadOptions(String options, String message) {
    Invocation run = explore(options);
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(2);
    assertThat(out.resolve("config.json")).doesNotExist();
  }

  @Test
  void saysWhichFixedOptionAKernelDoesNotFit() {
    kernel = example("conv");
    assertThat(explore("--for-indices 2 --max-gates 1M").err()).contains("use --for-indices 3");
    assertThat(explore("--for-indices 2,3 --no-run -DC=2 -DH=4").out())
        .containsPattern("Left out +--for-indices 2: .*use --for-indices 3");
  }

  private Invocation explore(String options, Object... more) {
    return Invocation.merit(
        Stream.of(
                Stream.of("explore", kernel, "-o", out),
                Stream.of(options.split(" ")),
                Stream.of(more))
            .flatMap(words -> words)
            .toArray());
  }

  private JsonNode results(String options) throws IOException {
    Invocation run = explore(options);
    assertThat(run.status()).as(run.err()).isZero();
    return read();
  }

  private JsonNode read() throws IOException {
    return new ObjectMapper().readTree(out.resolve("results.json").toFile());
  }

  private static long cycles(JsonNode point) {
    return point.get("predictedCycles").asLong();
  }
}
