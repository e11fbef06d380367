package merit.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.hdl.core.Rtl;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ConfigFile;
import merit.ref.host.HostFiles;
import merit.ref.io.AtomicFiles;
import merit.ref.io.FileErrors;
import merit.ref.io.TextFiles;

/** The output folder of {@code merit generate}: it holds one build, and the user's own files. */
record GeneratedFolder(Path directory) {
  private static final String CONFIG = "config.json";
  private static final int MARK_WITHIN_BYTES = 1024;

  /** Writes the files and {@code config.json}, and deletes what is left of the build before. */
  void replace(Map<String, String> files, BuildConfig build) {
    Map<Path, AtomicFiles.Content> contents = new LinkedHashMap<>();
    files.forEach(
        (name, text) -> {
          Path file = directory.resolve(name);
          if (text.contains(HostFiles.MARK) && hasContent(file) && !isGenerated(file)) {
            throw inTheWay(file);
          }
          contents.put(file, AtomicFiles.text(text));
        });
    Path config = directory.resolve(CONFIG);
    if (hasContent(config) && !isBuild(config)) {
      throw inTheWay(config);
    }
    contents.put(config, AtomicFiles.text(ConfigFile.toJson(build)));

    List<Path> stale =
        Stream.concat(listed(), HostFiles.of(build, "").keySet().stream())
            .filter(name -> !files.containsKey(name))
            .map(directory::resolve)
            .filter(file -> hasContent(file) && isGenerated(file))
            .toList();
    AtomicFiles.writeAll(contents, stale);
  }

  /** The modules of this folder that the old file list names. Users may have added other lines. */
  private Stream<String> listed() {
    Path list = directory.resolve(Rtl.FILE_LIST);
    return hasContent(list)
        ? TextFiles.read(list).lines().map(String::strip).filter(line -> line.matches("\\w+\\.sv"))
        : Stream.empty();
  }

  private static boolean hasContent(Path file) {
    return Files.isRegularFile(file) && file.toFile().length() > 0;
  }

  private static boolean isGenerated(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MARK_WITHIN_BYTES), ISO_8859_1).contains(HostFiles.MARK);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private static boolean isBuild(Path file) {
    try {
      ConfigFile.read(file);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  private static BadInputException inTheWay(Path file) {
    return new BadInputException(
        file + ": merit did not generate this file, and would replace it; move it or change -o");
  }
}
