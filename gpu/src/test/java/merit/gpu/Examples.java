package merit.gpu;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import merit.ref.lang.KernelParser;

/** The kernels in {@code examples/} and {@code examples/vision/}. */
final class Examples {
  private static final Path FOLDER = Path.of(System.getProperty("merit.root"), "examples");

  private Examples() {}

  static List<String> names() {
    return Stream.of("", "vision/")
        .flatMap(
            folder -> Stream.of(FOLDER.resolve(folder).toFile().list()).map(name -> folder + name))
        .filter(name -> name.endsWith(".merit"))
        .sorted()
        .toList();
  }

  static Kernel parse(String name) {
    return parse(name, Map.of());
  }

  static Kernel parse(String name, Map<String, Long> params) {
    return KernelParser.parse(FOLDER.resolve(name), params);
  }

  static Pipeline pipeline(String name) {
    return KernelParser.pipeline(FOLDER.resolve("pipelines").resolve(name), Map.of());
  }

  /** Every element type, near and far taps, rescale and an indexed table. */
  static Kernel everyExtension() {
    return KernelParser.parse(
        "extensions.merit",
        """
        input I[70, 90] uint8 pad 200, F[5] int8, Q[70, 2] int32 pad -2147483648
        output O[70, 90] int8, P[70, 90] int32
        table T = [7, -300, 12, 9000]
        parallel y < 70, x < 90 {
          v = 0
          for k < 5 {
            v += (I[y, x + k] - I[y - 1, x + k + 1] + I[y + 2, x + k] - I[y, x + k - 3]) * F[k]
              + I[y - 30, x + k + 40]
          }
          O[y, x] = rescale(v, Q[y, 0], Q[y, 1]) + T[(v & 7) - 2]
          P[y, x] = v + (Q[y + 1, 0] >> 1)
        }
        """);
  }
}
