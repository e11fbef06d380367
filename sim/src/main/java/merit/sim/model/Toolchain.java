package merit.sim.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.sim.model.VerilatorOptions.Effort;
import merit.sim.tool.Jobs;
import merit.sim.tool.Supported;
import merit.sim.tool.Tool;
import org.jspecify.annotations.Nullable;

/** The C++ compiler, and the products of it that all designs share. */
record Toolchain(BuildCache cache) {
  /** Each compiler brings new warnings, so they are fatal only where MERIT_STRICT is set. */
  static final List<String> WARNINGS =
      System.getenv("MERIT_STRICT") == null ? List.of() : List.of("-Wall", "-Wextra", "-Werror");

  static final Sources HOOKS = Sources.of(Toolchain.class, "hooks.h");

  private static final String COMMON_HEADER = "common.h";
  private static final Map<List<String>, Linking> LINKINGS = new HashMap<>();
  private static @Nullable Installed installed;

  private record Installed(String versions, Path include) {}

  private static synchronized Installed installed() {
    if (installed == null) {
      String versions =
          Supported.VERILATOR.require() + Supported.CXX.require() + System.getProperty("os.arch");
      String root = Tool.VERILATOR.run(Path.of("/"), List.of("--getenv", "VERILATOR_ROOT"));
      // Perl's locale warnings may come before the answer.
      installed = new Installed(versions, Path.of(lastLine(root), "include"));
    }
    return installed;
  }

  private static String lastLine(String text) {
    return text.lines().reduce("", (earlier, later) -> later);
  }

  /** The start of every cache key: the tools' versions and the options that all builds share. */
  static Digest digest() {
    return new Digest().add(installed().versions()).add(commonFlags().toString());
  }

  private static List<String> commonFlags() {
    Path include = installed().include();
    return List.of(
        "-std=gnu++17",
        "-pipe",
        "-fcf-protection=none",
        "-fno-stack-protector",
        "-isystem",
        include.toString(),
        "-isystem",
        include.resolve("vltstd").toString());
  }

  static void compile(Path directory, List<String> flags, String... more) {
    Tool.CXX.run(directory, join(commonFlags(), flags, List.of(more)));
  }

  static synchronized Linking linking(VerilatorOptions options) throws IOException {
    List<String> features = options.runtimeArguments();
    Linking linking = LINKINGS.get(features);
    if (linking == null) {
      linking = Linking.of(features);
      linking.requireLibraries();
      LINKINGS.put(features, linking);
    }
    return linking;
  }

  static void link(List<Path> objects, VerilatorOptions options, Path executable)
      throws IOException {
    Tool.CXX.run(
        Path.of("/"),
        join(
            objects.stream().map(Path::toString).toList(),
            linking(options).flags(),
            List.of("-o", executable.toAbsolutePath().toString())));
  }

  /** A folder with the sources and an object for each of their .cpp files. */
  Path compiled(Sources sources) {
    return cache.entry(
        "objects",
        digest().add(sources.digest()).add(WARNINGS.toString()).hex(),
        folder -> {
          sources.writeTo(folder);
          Jobs.runAll(
              sources.named(".cpp").stream()
                  .<Runnable>map(unit -> () -> compile(folder, WARNINGS, "-O2", "-c", unit))
                  .toList());
        });
  }

  /** The parts of Verilator's runtime that a model with these options needs. */
  List<Path> runtime(VerilatorOptions options) throws IOException {
    var units = new LinkedHashSet<>(linking(options).runtime());
    if (!options.separateBlocks().isEmpty()) {
      units.add("verilated_dpi");
    }
    Jobs.runAll(units.stream().<Runnable>map(unit -> () -> runtimeObject(unit)).toList());
    return units.stream().map(this::runtimeObject).toList();
  }

  private Path runtimeObject(String unit) {
    String source = installed().include().resolve(unit + ".cpp").toString();
    BuildCache.Builder builder =
        folder -> {
          HOOKS.writeTo(folder);
          compile(folder, List.of("-O1", "-w", "-include", "hooks.h"), "-c", source);
        };
    return cache
        .entry("runtime", digest().add(unit).add(HOOKS.digest()).hex(), builder)
        .resolve(unit + ".o");
  }

  /** Flags for generated code, with Verilator's headers precompiled: that saves a second a file. */
  List<String> modelFlags(Effort effort) {
    Sources header =
        HOOKS.plus(COMMON_HEADER, "#include \"verilated.h\"\n#include \"verilated_dpi.h\"\n");
    Path folder =
        cache.entry(
            "headers",
            digest().add(effort.flag).add(header.digest()).hex(),
            entry -> {
              header.writeTo(entry);
              compile(entry, List.of(effort.flag), "-x", "c++-header", COMMON_HEADER);
            });
    return List.of(effort.flag, "-include", folder.resolve(COMMON_HEADER).toString());
  }

  static List<Path> filesIn(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  @SafeVarargs
  static <T> List<T> join(Collection<T>... parts) {
    var all = new ArrayList<T>();
    for (Collection<T> part : parts) {
      all.addAll(part);
    }
    return all;
  }
}
