package merit.hdl.core;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Generated SystemVerilog.
 *
 * @param modules the text of each module by name, each before its users, so the top is last
 */
public record Rtl(Map<String, String> modules) {
  public static final String FILE_LIST = "merit.f";

  public Rtl {
    modules = Collections.unmodifiableMap(new LinkedHashMap<>(modules));
  }

  public String top() {
    return List.copyOf(modules.keySet()).get(modules.size() - 1);
  }

  /** One file a module, then the file list, by file name. */
  public Map<String, String> files() {
    Map<String, String> files = new LinkedHashMap<>();
    modules.forEach((name, text) -> files.put(name + ".sv", text));
    files.put(FILE_LIST, String.join("\n", files.keySet()) + "\n");
    return files;
  }

  public void writeTo(Path directory) {
    try {
      Files.createDirectories(directory);
      for (Map.Entry<String, String> file : files().entrySet()) {
        Files.writeString(directory.resolve(file.getKey()), file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
