package merit.cli;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * The compiled classes use only what their package-info.java allows, and what those files allow has
 * one direction. So a new package needs its package-info.java, and no change here.
 */
class DependenciesTest {
  /** What each module may use besides itself and software-ref. */
  private static final Map<String, Set<String>> MODULES =
      Map.ofEntries(
          Map.entry("software-ref", Set.of()),
          Map.entry("compiler", Set.of()),
          Map.entry("gpu", Set.of()),
          Map.entry("sim", Set.of()),
          Map.entry("onnx", Set.of("compiler")),
          Map.entry("hdl-lib", Set.of("sim")),
          Map.entry("hdl-gen", Set.of("hdl-lib")),
          Map.entry("synth-scripts", Set.of("sim", "hdl-lib", "hdl-gen")),
          Map.entry("verif", Set.of("compiler", "sim", "hdl-lib", "hdl-gen")),
          Map.entry("explore", Set.of("compiler", "sim", "synth-scripts", "verif")),
          Map.entry(
              "cli",
              Set.of(
                  "compiler",
                  "explore",
                  "gpu",
                  "sim",
                  "onnx",
                  "hdl-lib",
                  "hdl-gen",
                  "synth-scripts",
                  "verif")));

  /** A line of jdeps: a class and one that it uses, each with its package as a second group. */
  private static final Pattern USE =
      Pattern.compile("(?m)^ +merit\\.((\\S+)\\.\\S+) +-> merit\\.((\\S+)\\.\\S+)");

  private static final Map<String, SourcePackage> PACKAGES = new LinkedHashMap<>();

  @BeforeAll
  static void readPackages() throws IOException {
    for (SourcePackage found : SourcePackage.all()) {
      assertThat(PACKAGES.put(found.name(), found)).as("%s is in two modules", found).isNull();
    }
  }

  @Test
  void everyPackageSaysWhatItMayUse() {
    assertThat(PACKAGES.values())
        .filteredOn(one -> !one.info().contains(SourcePackage.RULE))
        .as("packages whose package-info.java lacks '<p>May use {@code a.b} and {@code c.*}.'")
        .isEmpty();
    for (SourcePackage user : PACKAGES.values()) {
      assertThat(user.patterns())
          .as("%s names packages that exist", user)
          .allMatch(one -> PACKAGES.keySet().stream().anyMatch(p -> SourcePackage.covers(one, p)));
    }
  }

  @Test
  void classesUseOnlyWhatTheirPackageMay() throws Exception {
    List<MatchResult> uses = USE.matcher(jdeps()).results().toList();
    assertThat(uses.stream().map(use -> PACKAGES.get(use.group(2)).module()).distinct())
        .as("the modules that jdeps has read")
        .hasSameElementsAs(MODULES.keySet());
    assertThat(
            uses.stream()
                .filter(use -> !PACKAGES.get(use.group(2)).mayUse(use.group(4)))
                .map(use -> use.group(1) + " uses " + use.group(3)))
        .as("uses that the user's package-info.java does not allow")
        .isEmpty();
  }

  @Test
  void packagesFormNoCycle() {
    assertThat(PACKAGES.values())
        .filteredOn(one -> below(one).contains(one))
        .as("packages that may use themselves through others")
        .isEmpty();
  }

  @Test
  void modulesKeepTheirDirection() {
    assertThat(PACKAGES.values().stream().map(SourcePackage::module))
        .hasSameElementsAs(MODULES.keySet());
    for (SourcePackage user : PACKAGES.values()) {
      assertThat(usableBy(user))
          .filteredOn(used -> !List.of(user.module(), "software-ref").contains(used.module()))
          .filteredOn(used -> !MODULES.get(user.module()).contains(used.module()))
          .as("what %s may use, but its module %s may not", user, user.module())
          .isEmpty();
    }
  }

  @Test
  void theGoldenModelKnowsNoContract() {
    assertThat(below(PACKAGES.get("ref.golden")))
        .extracting(SourcePackage::name)
        .contains("ref.kernel")
        .doesNotContain("ref.contract");
  }

  /**
   * The onnx module is left out: its layers mirror the parts of a kernel, and some of their names.
   */
  @Test
  void noTwoClassesShareAName() throws IOException {
    Map<String, List<Path>> byName =
        Stream.concat(SourcePackage.files("main").stream(), SourcePackage.files("test").stream())
            .filter(file -> !file.startsWith("onnx") && !file.endsWith("package-info.java"))
            .collect(groupingBy(file -> FilenameUtils.getBaseName(file.toString())));
    assertThat(byName).containsKey("Kernel");
    assertThat(byName.values()).filteredOn(files -> files.size() > 1).isEmpty();
  }

  private static List<SourcePackage> usableBy(SourcePackage user) {
    return PACKAGES.values().stream().filter(used -> user.mayUse(used.name())).toList();
  }

  /** All that a package may use, directly or through others. */
  private static Set<SourcePackage> below(SourcePackage user) {
    Set<SourcePackage> found = new LinkedHashSet<>();
    List<SourcePackage> open = new ArrayList<>(List.of(user));
    while (!open.isEmpty()) {
      usableBy(open.remove(0)).stream().filter(found::add).forEach(open::add);
    }
    return found;
  }

  /** Every use of a class of another package, from the jars or folders that hold the product. */
  private static String jdeps() throws IOException, ClassNotFoundException, URISyntaxException {
    Set<String> places = new TreeSet<>();
    for (Path file : SourcePackage.files("main")) {
      String name = file.subpath(4, file.getNameCount()).toString().replace('/', '.');
      if (!name.endsWith("package-info.java")) {
        Class<?> type =
            Class.forName(FilenameUtils.removeExtension(name), false, Main.class.getClassLoader());
        places.add(
            Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
      }
    }
    List<String> arguments =
        new ArrayList<>(List.of("-verbose:class", "-filter:package", "-e", "merit\\..*"));
    arguments.addAll(places);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    int status =
        ToolProvider.findFirst("jdeps")
            .orElseThrow()
            .run(out, out, arguments.toArray(String[]::new));
    assertThat(status).as("jdeps said: %s", text).isZero();
    return text.toString();
  }
}
