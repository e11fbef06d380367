package merit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static merit.onnx.OnnxBuilder.attribute;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import merit.onnx.OnnxBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GpuCommandsTest {
  @TempDir Path directory;

  @Test
  void emitWritesEitherDialect() {
    Path header = directory.resolve("gemm.cuh");
    assertThat(merit("emit", example("gemm"), "--target", "cuda", "-o", header).status()).isZero();
    assertThat(header).content().contains("namespace merit_gemm", "cudaError_t launch(");
    assertThat(
            merit("emit", example("gemm"), "--target", "opencl", "--acc-bits", 20, "-DK=5").out())
        .contains("__kernel", "20-bit", "k < 5");
    assertThat(merit("emit", example("gemm")).status()).isEqualTo(2);
  }

  @Test
  void theOpenClEngineSavesWhatTheGoldenModelDoes() {
    for (String engine : List.of("opencl", "golden")) {
      String output = "C=" + directory.resolve(engine);
      Invocation run =
          merit(
              "run",
              example("gemm"),
              "--engine",
              engine,
              "-DS=0",
              "--acc-bits",
              16,
              "--output",
              output);
      assertThat(run.status()).as(run.err()).isZero();
    }
    assertThat(directory.resolve("opencl")).hasSameBinaryContentAs(directory.resolve("golden"));
  }

  @Test
  void aModelWhoseKernelsShareATensorGivesTheSameOnBothEngines() {
    OnnxBuilder m = new OnnxBuilder(17, 3);
    String x = m.input("x", 1, 3, 9, 40);
    String y = m.node("Concat", attribute("axis", 1), m.node("Sigmoid", x), m.node("Mul", x, x));
    Path model = m.save(directory.resolve("model.onnx"), y);
    for (String engine : List.of("opencl", "golden")) {
      Invocation run =
          merit("run", model, "--engine", engine, "--output", y + "=" + directory.resolve(engine));
      assertThat(run.status()).as(run.err()).isZero();
    }
    assertThat(directory.resolve("opencl")).hasSameBinaryContentAs(directory.resolve("golden"));
  }

  @Test
  void withNoDeviceItSaysWhatToInstall() throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "run",
            example("gemm").toString(),
            "--engine=opencl");
    command.environment().put("OCL_ICD_VENDORS", directory.toString());
    Process process = command.start();
    assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8))
        .contains("apt-get install pocl-opencl-icd")
        .doesNotContain("\tat ");
    assertThat(process.waitFor()).isEqualTo(1);
  }
}
