package merit.ref.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelParserTest {
  static final String LAYER =
      """
      # A strided layer, d\u00e9j\u00e0 vu
      param M = 6, K = 2*M - 1
      input  I[3, 227, 227] pad 0
      input  F[M, 3, K, K], B[M]
      output O[M, 55, 55]
      table  T = [0, -M, 40]

      parallel m < M, y < 55, x < 55 {
        acc = B[m];
        for c < 3 {
          part = 0
          for ky < K, kx < K {
            part += (I[c, 4*y + ky - K/2, (x - 1)*4 - kx] * F[m, c, ky, kx]) >> 8
          }
          acc -= part < 0 ? ~part : lookup(T, abs(part - c), 2)
        }
        O[m, y, x] = max(acc, B[0 + m])
      }
      """;

  @Test
  void accessesBecomeTransforms() {
    Kernel kernel = KernelParser.parse("k", LAYER);
    assertThat(kernel.extents()).containsExactly(6, 55, 55, 3, 11, 11);
    assertThat(kernel.parallelCount()).isEqualTo(3);
    assertThat(kernel.operations()).isEqualTo(6L * 55 * 55 * 3 * 11 * 11);
    assertThat(kernel.reads()).extracting(r -> r.tensor().name()).containsExactly("B", "I", "F");
    assertThat(kernel.reads().get(1).transform())
        .isEqualTo(
            new Transform(
                List.of(-1, 1, 2, 0, 1, 2), List.of(0, 4, 4, 1, 1, -1), List.of(0, -5, -4)));
  }

  @Test
  void statementsBecomeRanges() {
    var product = KernelParser.parse("k", LAYER).product();
    assertThat(product.program())
        .extracting(s -> s.position().line())
        .containsExactly(9, 11, 13, 15, 17);
    assertThat(product.startTable()).containsExactly(2, 2, 1, 0);
    assertThat(product.endTable()).containsExactly(3, 3, 4, 5);
  }

  @Test
  void laterParamsFollowAnOverride() {
    assertThat(KernelParser.parse("k", LAYER, Map.of("M", 2L)).extents())
        .containsExactly(2, 55, 55, 3, 3, 3);
    assertThatThrownBy(() -> KernelParser.parse("k", LAYER, Map.of("m", 2L)))
        .hasMessage("k: -D m names no param; the kernel has M, K; did you mean 'M'?");
  }

  @Test
  void printsWhatItParsed() {
    assertThat(KernelPrinter.print(KernelParser.parse("k", LAYER)))
        .isEqualTo(
            """
            input  I[3, 227, 227] pad 0
            input  F[6, 3, 11, 11]
            input  B[6]
            output O[6, 55, 55]
            table  T = [0, -6, 40]

            parallel m < 6, y < 55, x < 55 {
              acc = B[m]
              for c < 3 {
                part = 0
                for ky < 11, kx < 11 {
                  part += (I[c, 4*y + ky - 5, 4*x - kx - 4] * F[m, c, ky, kx]) >> 8
                }
                acc -= part < 0 ? part ^ -1 : lookup(T, abs(part - c), 2)
              }
              O[m, y, x] = max(acc, B[m])
            }
            """);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void everyWayOfSavingGivesTheSameKernel(String charset, boolean mark, @TempDir Path directory)
      throws IOException {
    for (String lineEnd : List.of("\r\n", "\r", "\n")) {
      String text = LAYER.replace("  ", "\t").replace(" = ", "\u00a0= ").replace("\n", lineEnd);
      Path file = directory.resolve("k.merit");
      Files.writeString(file, (mark ? "\ufeff" : "") + text, Charset.forName(charset));
      Kernel kernel = KernelParser.parse(file, Map.of());
      assertThat(KernelPrinter.print(kernel))
          .isEqualTo(KernelPrinter.print(KernelParser.parse("k", LAYER)));
      assertThat(kernel.position().line()).isEqualTo(8);
    }
  }

  @Test
  void anErrorShowsTheLineWithACaretAndANearName() {
    assertThatThrownBy(
            () ->
                KernelParser.parse(
                    "k", LAYER.replace("  O[m, y, x] = max(acc", "\tO[m, y, x] = max(ac")))
        .hasMessage(
            """
            k:17:19: 'ac' is not declared or assigned before this use; did you mean 'acc'?
              \tO[m, y, x] = max(ac, B[0 + m])
              \t                 ^\
            """);
  }
}
