package merit.sim.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import merit.ref.ToolException;
import merit.ref.io.Resources;
import org.apache.commons.io.FilenameUtils;

/** A snapshot of source files, so that what is built is exactly what was hashed. */
public final class Sources {
  private static final String[] RTL_EXTENSIONS = {"sv", "v", "svh", "vh", "f"};
  private static final String[] DATA_EXTENSIONS = {"bin", "hex", "mem"};

  private final SortedMap<String, byte[]> files = new TreeMap<>();

  private Sources() {}

  /** Resources that lie in the package of a class. */
  public static Sources of(Class<?> neighbour, String... names) {
    var sources = new Sources();
    for (String name : names) {
      sources.files.put(name, Resources.bytes(neighbour, name));
    }
    return sources;
  }

  static Sources ofRtl(Path directory) {
    var sources = new Sources();
    try {
      Path root = directory.toRealPath();
      List<Path> files;
      try (Stream<Path> all = Files.walk(root)) {
        files = all.filter(Files::isRegularFile).toList();
      }
      var text = new StringBuilder();
      for (Path file : files) {
        if (FilenameUtils.isExtension(file.toString(), RTL_EXTENSIONS)) {
          byte[] content = Files.readAllBytes(file);
          sources.files.put(root.relativize(file).toString(), content);
          text.append(new String(content, UTF_8));
        }
      }
      // Data that the RTL does not name, such as a compiled kernel, must not cause a new build.
      for (Path file : files) {
        if (FilenameUtils.isExtension(file.toString(), DATA_EXTENSIONS)
            && text.indexOf(file.getFileName().toString()) >= 0) {
          sources.files.put(root.relativize(file).toString(), Files.readAllBytes(file));
        }
      }
    } catch (IOException e) {
      throw new ToolException("cannot read the RTL in " + directory + ": " + e, e);
    }
    if (sources.named(".sv", ".v").isEmpty()) {
      throw new ToolException("there is no .sv or .v file in " + directory);
    }
    return sources;
  }

  public Sources plus(Sources other) {
    var both = new Sources();
    both.files.putAll(files);
    both.files.putAll(other.files);
    return both;
  }

  Sources plus(String name, String text) {
    var one = new Sources();
    one.files.put(name, text.getBytes(UTF_8));
    return plus(one);
  }

  List<String> named(String... endings) {
    return files.keySet().stream().filter(n -> Stream.of(endings).anyMatch(n::endsWith)).toList();
  }

  String digest() {
    var digest = new Digest();
    files.forEach((name, content) -> digest.add(name).add(content));
    return digest.hex();
  }

  void writeTo(Path directory) throws IOException {
    for (var file : files.entrySet()) {
      Path path = directory.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.write(path, file.getValue());
    }
  }
}
