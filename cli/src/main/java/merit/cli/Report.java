package merit.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.ref.io.AtomicFiles;
import merit.verif.report.Page;
import merit.verif.report.Picture;
import merit.verif.report.RunPage;
import org.jspecify.annotations.Nullable;

/** The figures of {@code --report}. A promised key that the engine cannot measure is null. */
final class Report {
  private static final int VERSION = 1;
  private static final List<String> PROMISED_KEYS =
      List.of(
          "cycles",
          "alus",
          "operations",
          "utilization",
          "macs",
          "macUtilization",
          "dramReadBytes",
          "dramWriteBytes",
          "predictedCycles",
          "descriptorBytes",
          "mismatches");

  private final Map<String, @Nullable Object> entries = new LinkedHashMap<>();
  private final List<Page.Section> sections = new ArrayList<>();

  Report() {
    entries.put("formatVersion", VERSION);
    PROMISED_KEYS.forEach(key -> entries.put(key, null));
  }

  Report put(String key, Object value) {
    entries.put(key, value);
    return this;
  }

  Report putAll(Map<String, Object> figures) {
    entries.putAll(figures);
    return this;
  }

  Report add(List<Page.Section> more) {
    sections.addAll(more);
    return this;
  }

  /** Makes {@code a.b} the entry b of an object a, and puts such objects last. */
  static Map<String, Object> nested(Map<String, Long> counts) {
    Map<String, Object> entries = new LinkedHashMap<>();
    Map<String, Map<String, Long>> groups = new LinkedHashMap<>();
    counts.forEach(
        (name, count) -> {
          String[] path = name.split("\\.", 2);
          if (path.length == 1) {
            entries.put(name, count);
          } else {
            groups.computeIfAbsent(path[0], unused -> new LinkedHashMap<>()).put(path[1], count);
          }
        });
    entries.putAll(groups);
    return entries;
  }

  static boolean isPage(Path file) {
    return file.toString().matches("(?is).*\\.html?");
  }

  void write(Path file, RunPage page, String command, List<Picture> pictures) {
    if (isPage(file)) {
      AtomicFiles.writeString(file, page.html(command, entries, pictures, sections));
      return;
    }
    AtomicFiles.write(file, json(entries));
  }

  static AtomicFiles.Content json(Map<String, ? extends @Nullable Object> entries) {
    return out -> {
      out.write(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(entries));
      out.write('\n');
    };
  }
}
