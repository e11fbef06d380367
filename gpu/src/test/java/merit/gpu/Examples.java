package merit.gpu;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;

/** The kernels in {@code examples/}. */
final class Examples {
  private static final Path FOLDER = Path.of(System.getProperty("merit.root"), "examples");

  private Examples() {}

  static List<String> names() {
    return Stream.of(FOLDER.toFile().listFiles())
        .map(File::getName)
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
}
