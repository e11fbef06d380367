package merit.cli;

import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import merit.onnx.OnnxBuilder;
import merit.ref.tensor.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a file of several nests. */
class PipelineCommandsTest {
  private static final Path SEPARABLE = example("pipelines/separable");

  @TempDir Path folder;

  @Test
  void allEnginesSaveTheSameFile() throws IOException {
    Path report = folder.resolve("report.json");
    for (String engine : List.of("golden", "opencl", "rtl")) {
      String output = "O=" + folder.resolve(engine);
      Invocation run =
          merit(
              "run",
              SEPARABLE,
              "-DS=4",
              "--engine",
              engine,
              "--output",
              output,
              "--report",
              report,
              "--report",
              folder.resolve("page.html"));
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(folder.resolve(engine)).hasSameBinaryContentAs(folder.resolve("golden"));
    }
    JsonNode json = new ObjectMapper().readTree(report.toFile());
    assertThat(json.get("operations").asInt()).isEqualTo(2 * 45 * 70 * 7);
    assertThat(json.get("mismatches").toString()).isEqualTo("0");
    assertThat(json.get("layers").findValuesAsText("cycles")).hasSize(2);
    assertThat(json.get("cycles").asLong())
        .isEqualTo(json.at("/layers/0/cycles").asLong() + json.at("/layers/1/cycles").asLong());
  }

  @Test
  void explainShowsWhatStaysOnChip() {
    assertThat(merit("explain", SEPARABLE, "--shared-kb", 8).out())
        .containsSubsequence(
            "nest1_Rows",
            "Rows=shared+",
            "nest2_O",
            "DRAM traffic: 12,628 bytes",
            "25,228",
            "50 % is saved");
  }

  @Test
  void aNestThatTheBuildCannotRunIsPointedAt() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("k.merit"),
            """
            input A[4] temp T[4] output O[4]
            parallel i < 4 { T[i] = A[i] + 1 }
            parallel i < 4 { O[i] = rescale(T[i], 3, 1) }
            """);
    Invocation compile = merit("compile", file, "--preset", "paper", "-o", folder.resolve("out"));
    assertThat(compile.err()).startsWith(file + ":3:18").contains("--rescale");
    assertThat(compile.status()).isEqualTo(2);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aSavedNetworkRunsAndGivesTheModelsResult() {
    OnnxBuilder m = new OnnxBuilder(17, 3);
    String x = m.input("x", 1, 3, 6, 7);
    String wide = m.node("Conv", x, m.weights(4, 3, 3, 3), m.weights(4), ints("pads", 1, 1, 1, 1));
    String both = m.node("Concat", wide, m.node("Tanh", wide), attribute("axis", 1));
    String pooled = m.node("MaxPool", both, ints("kernel_shape", 3, 3), ints("pads", 1, 1, 1, 1));
    String y = m.node("MatMul", m.node("Flatten", pooled), m.weights(336, 5));
    Path model = m.save(folder.resolve("model.onnx"), y, pooled);
    Path file = folder.resolve("net.merit");
    Path real = folder.resolve("real.npy");
    Invocation saving =
        merit("run", model, "--engine=golden", "--save-kernels", file, "--output", y + "=" + real);
    assertThat(saving.out()).as(saving.err()).contains("--input-folder");

    Path whole = folder.resolve("whole.npy");
    Invocation run =
        merit(
            "run",
            file,
            "--engine=golden",
            "--input-folder",
            folder.resolve("net"),
            "--output",
            "out_" + y + "=" + whole);
    assertThat(run.out()).as(run.err()).doesNotContain("random").contains("out_" + pooled);
    float[] expected = TensorFiles.readFloats(real).data();
    int[] codes = TensorFiles.read(whole).values();
    float unit = expected[0] / codes[0];
    assertThat(unit).isEqualTo(Math.scalb(1f, Math.getExponent(unit)));
    for (int at = 0; at < expected.length; at++) {
      assertThat(codes[at] * unit).isEqualTo(expected[at]);
    }
  }

  @Test
  void theNetworksOfTheBenchNeedTheirFiles() {
    assertThat(merit("bench", "--list", "--filter", "mobilenet").out()).contains("mobilenetv2");
    Invocation bench = merit("bench", "--filter", "resnet-8", "--models", folder, "-o", folder);
    assertThat(bench.err()).contains("mlperf-tiny-resnet8.onnx: no such file");
    assertThat(bench.status()).isEqualTo(2);
  }
}
