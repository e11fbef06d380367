package merit.synth.liberty;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import merit.ref.BadInputException;
import merit.ref.io.FileErrors;
import merit.ref.io.TextFiles;

/** One Liberty file, and the part of it that logic may be mapped to. */
record LibertyFile(String source, String text, Group library) {
  private static final int MAX_MEGABYTES = 256;
  private static final List<String> NOT_FOR_LOGIC =
      List.of("dont_use", "is_isolation_cell", "is_level_shifter", "always_on", "pad_cell");
  private static final Pattern LOAD_UNIT =
      Pattern.compile("capacitive_load_unit\\s*\\(\\s*\"?([\\d.]+)\"?\\s*,\\s*\"?(\\w+)");
  private static final Pattern GROUP_NAME = Pattern.compile("\\(\\s*\"?(\\w+)\"?\\s*\\)");

  /** The file may be gzipped, whatever its name. */
  static LibertyFile read(Path file) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(2);
      boolean zipped = (in.read() | in.read() << Byte.SIZE) == GZIPInputStream.GZIP_MAGIC;
      in.reset();
      try (InputStream plain = zipped ? new GZIPInputStream(in) : in) {
        return of(file.toString(), TextFiles.read(file, plain, MAX_MEGABYTES));
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  static LibertyFile of(String source, String text) {
    try {
      return new LibertyFile(source, text, Group.parse(text));
    } catch (IllegalArgumentException e) {
      throw unusable(source, String.valueOf(e.getMessage()));
    }
  }

  static BadInputException unusable(String source, String reason) {
    return new BadInputException(source + " is not a usable Liberty file: " + reason);
  }

  /** One library with the usable cells of all files, since Yosys maps to only one. */
  static String merge(List<LibertyFile> files) {
    LibertyFile first = files.get(0);
    StringBuilder merged = new StringBuilder();
    int from = 0;
    for (Group cell : first.library.all("cell")) {
      if (!isUsable(cell)) {
        merged.append(first.text, from, cell.start());
        from = cell.end();
      }
    }
    int closingBrace = first.library.end() - 1;
    merged.append(first.text, from, closingBrace);
    for (int n = 1; n < files.size(); n++) {
      LibertyFile file = files.get(n);
      if (!file.units().equals(first.units())) {
        throw unusable(
            file.source,
            "its units are %s, and those of %s are %s"
                .formatted(file.units(), first.source, first.units()));
      }
      merged.append(file.contents("_file" + n));
    }
    return merged.append(first.text.substring(closingBrace)).toString();
  }

  List<Group> usableCells() {
    return library.all("cell").stream().filter(LibertyFile::isUsable).toList();
  }

  /** Cells for power domains compute ordinary functions, but need supplies of their own. */
  private static boolean isUsable(Group cell) {
    return NOT_FOR_LOGIC.stream().noneMatch(cell::flag)
        && cell.text("retention_cell").isEmpty()
        && cell.text("switch_cell_type").isEmpty()
        && cell.all("pg_pin").stream().noneMatch(pin -> pin.text("pg_type").startsWith("backup"));
  }

  private String units() {
    Matcher load = LOAD_UNIT.matcher(text);
    String capacitance = load.find() ? Double.valueOf(load.group(1)) + load.group(2) : "1.0pf";
    String time = library.attributes().getOrDefault("time_unit", "1ns");
    return (time + " and " + capacitance).toLowerCase(Locale.ROOT);
  }

  /** Its templates and cells. Files reuse the names of templates, so those get a suffix. */
  private String contents(String suffix) {
    List<Group> templates =
        library.groups().stream().filter(group -> group.kind().endsWith("_template")).toList();
    Set<String> names = templates.stream().map(Group::name).collect(Collectors.toSet());
    StringBuilder contents = new StringBuilder();
    for (List<Group> groups : List.of(templates, library.all("type"), usableCells())) {
      groups.forEach(group -> contents.append(text, group.start(), group.end()).append('\n'));
    }
    return GROUP_NAME
        .matcher(contents)
        .replaceAll(name -> names.contains(name.group(1)) ? "($1" + suffix + ")" : "$0");
  }
}
