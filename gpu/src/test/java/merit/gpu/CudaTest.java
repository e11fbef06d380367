package merit.gpu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CudaTest {
  @Test
  void everyExampleCompilesWithNoWarningOrSpill(@TempDir Path directory) throws Exception {
    List<Kernel> kernels = new ArrayList<>(List.of(Examples.everyExtension()));
    Examples.names().forEach(name -> kernels.add(Examples.parse(name)));
    StringBuilder all = new StringBuilder();
    for (int number = 0; number < kernels.size(); number++) {
      GpuProgram program = GpuProgram.tiled(kernels.get(number), number % 2 == 0 ? 16 : 32);
      Files.writeString(directory.resolve(program.name() + ".cuh"), program.source(Dialect.CUDA));
      all.append(
          "#include \"%1$s.cuh\"\nauto *launch_%1$s = %1$s::launch;\n".formatted(program.name()));
    }
    Pipeline nests = Examples.pipeline("unsharp_mask.merit");
    Files.writeString(directory.resolve("nests.cuh"), GpuPipeline.source(nests, 32, Dialect.CUDA));
    kernels.addAll(nests.nests());
    all.append("#include \"nests.cuh\"\nauto *launch_nests = merit_unsharp_mask::launch;\n");
    Files.writeString(directory.resolve("all.cu"), all);

    Process nvcc = nvcc(directory);
    String log = new String(nvcc.getInputStream().readAllBytes(), UTF_8);
    assertThat(nvcc.waitFor()).as(log).isZero();
    assertThat(log).doesNotContainIgnoringCase("warning");
    assertThat(log.lines().filter(line -> line.contains("spill")))
        .hasSize(kernels.size())
        .allMatch(line -> line.endsWith(", 0 bytes spill stores, 0 bytes spill loads"));
  }

  private static Process nvcc(Path directory) {
    try {
      return new ProcessBuilder(
              "nvcc",
              "-c",
              "all.cu",
              "-Xptxas=-v",
              "-Xcompiler=-Wall,-Wextra,-Werror",
              "-Wno-deprecated-gpu-targets")
          .directory(directory.toFile())
          .redirectErrorStream(true)
          .start();
    } catch (IOException e) {
      System.out.println("Skipped: nvcc is not installed, so the CUDA was not compiled.");
      return abort("nvcc is not installed");
    }
  }
}
