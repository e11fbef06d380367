package merit.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Signature;
import merit.sim.tool.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompileCommandTest {
  @TempDir Path folder;

  @Test
  void theBinaryStartsWithItsVersionBuildAndTensors() throws IOException {
    assertThat(merit("compile", example("gemm"), "-DK=5", "--taus=7", "-o", folder).err())
        .isEmpty();
    byte[] bytes = Files.readAllBytes(folder.resolve("gemm.bin"));
    var words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    assertThat(new String(bytes, 0, 4, US_ASCII)).isEqualTo("MRTK");
    assertThat(words.get(1)).isEqualTo(2);
    assertThat(words.get(3)).isEqualTo(Signature.of(BuildConfig.builder().taus(7).build()));
    assertThat(IntStream.range(9, 15).map(words::get))
        .containsExactly(2 * 33 * 5, 0x100, 2 * 5 * 65, 0x100, 2 * 33 * 65, 0x101);
  }

  @Test
  void anyFileAndTensorNamesGiveValidC() throws IOException {
    Path kernel =
        Files.writeString(
            folder.resolve("3x3 *blur\".merit"),
            """
            input a[4], A[2, 4], int[4]  output TENSORS[4]
            parallel x < 4 { TENSORS[x] = a[x] + A[1, x] + int[x] }
            """);
    assertThat(merit("compile", kernel, "-o", folder).err()).isEmpty();
    Files.writeString(
        folder.resolve("use.c"),
        """
        #include "k3x3_blur_.h"
        _Static_assert(K3X3_BLUR__ELEMENTS_a == 4 && K3X3_BLUR__ELEMENTS_A == 8, "");
        _Static_assert(K3X3_BLUR__TENSOR_TENSORS == 3 && K3X3_BLUR__TENSORS == 4, "");
        """);
    new Tool("gcc", "gcc").run(folder, List.of("-Wall", "-Werror", "-fsyntax-only", "use.c"));
  }

  @Test
  void aRefusalWritesNeitherFile() throws IOException {
    Invocation badName = merit("compile", example("gemm"), "--name=../x", "-o", folder);
    assertThat(badName.status()).isEqualTo(2);
    assertThat(badName.err()).contains("--name must be");
    Files.createDirectory(folder.resolve("gemm.bin"));
    assertThat(merit("compile", example("gemm"), "-o", folder).err()).contains("is a directory");
    assertThat(folder.toFile().list()).containsExactly("gemm.bin");
  }
}
