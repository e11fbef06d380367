package merit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A package of the product, and what its package-info.java says that it may use. Names leave out
 * the leading "merit.", and {@code x.*} stands for x and all packages below it.
 */
record SourcePackage(String module, String name, String info) {
  private static final Path ROOT = Path.of(System.getProperty("merit.root"));
  private static final Pattern CODE = Pattern.compile("\\{@code[\\s*]+([a-z][^}]*)}");
  static final String RULE = "May use";

  /** Paths from the root, as MODULE/src/SCOPE/LANGUAGE/merit/..., with the scope main or test. */
  static List<Path> files(String scope) throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> modules = Files.list(ROOT)) {
      for (Path module : modules.toList()) {
        for (String language : List.of("java", "scala")) {
          Path folder = module.resolve(Path.of("src", scope, language));
          if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
              files
                  .filter(file -> file.toString().endsWith("." + language))
                  .forEach(file -> found.add(ROOT.relativize(file)));
            }
          }
        }
      }
    }
    return found;
  }

  static List<SourcePackage> all() throws IOException {
    Map<Path, SourcePackage> packages = new TreeMap<>();
    for (Path file : files("main")) {
      String module = file.getName(0).toString();
      Path folder = file.subpath(5, file.getNameCount() - 1);
      Path info = ROOT.resolve(module + "/src/main/java/merit/" + folder + "/package-info.java");
      String text = Files.exists(info) ? Files.readString(info) : "";
      packages.put(info, new SourcePackage(module, folder.toString().replace('/', '.'), text));
    }
    return List.copyOf(packages.values());
  }

  static boolean covers(String pattern, String name) {
    return pattern.endsWith(".*")
        ? (name + ".").startsWith(pattern.substring(0, pattern.length() - 1))
        : name.equals(pattern);
  }

  List<String> patterns() {
    int rule = info.indexOf(RULE);
    return rule < 0
        ? List.of()
        : CODE.matcher(info.substring(rule)).results().map(code -> code.group(1)).toList();
  }

  boolean mayUse(String other) {
    return !other.equals(name) && patterns().stream().anyMatch(pattern -> covers(pattern, other));
  }

  @Override
  public String toString() {
    return name;
  }
}
