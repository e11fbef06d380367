package merit.sim.model;

import static merit.sim.model.Toolchain.join;
import static merit.sim.model.VerilatorOptions.Feature.ASSERTIONS;
import static merit.sim.model.VerilatorOptions.Feature.COVERAGE;
import static merit.sim.model.VerilatorOptions.Feature.WAVES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import merit.sim.model.VerilatorOptions.Effort;
import merit.sim.tool.Jobs;
import merit.sim.tool.Scratch;
import merit.sim.tool.Supported;
import merit.sim.tool.Tool;

/**
 * Turns RTL into object files. It calls the compiler itself, in place of Verilator's makefile, to
 * merge the many small files and to leave code that runs only once unoptimised.
 */
record Verilation(Toolchain toolchain, VerilatorOptions options) {
  static final Sources GLUE = Sources.of(Verilation.class, "design.h", "design.cpp");

  private static final String FILE_LIST = "merit.f";
  private static final String OUTPUT = "verilated";
  private static final long UNIT_BYTES = 600_000;
  private static final Pattern RUNS_ONCE = Pattern.compile("__Slow|__Syms|__ConstPool");
  private static final Pattern PORT =
      Pattern.compile("VL_(IN|OUT)(?:8|16|64|W)?\\(&(\\w+),(\\d+),(\\d+)");
  private static final Pattern ESCAPE = Pattern.compile("__0(\\p{XDigit}{2})");

  /** The options that decide what Verilator writes. */
  List<String> arguments() {
    var arguments = new ArrayList<>(List.of("--cc", "--prefix", "Vdut", "-Mdir", OUTPUT));
    arguments.addAll(List.of("--top-module", options.top(), "--no-timing", "-O3"));
    arguments.addAll(List.of("--x-assign", "unique", "--x-initial", "unique"));
    arguments.addAll(List.of("--output-split", "5000", "--output-split-cfuncs", "1000"));
    arguments.addAll(List.of("-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wno-UNOPTFLAT"));
    arguments.add(options.has(ASSERTIONS) ? "--assert" : "-DSYNTHESIS");
    arguments.addAll(options.runtimeArguments());
    return arguments;
  }

  void build(Sources rtl, Path objects) throws IOException {
    // A missing library should show before the long work, not after it.
    Toolchain.linking(options);
    try (Scratch scratch = Scratch.forMake()) {
      Path generated = verilate(rtl, scratch.path());
      var jobs = new ArrayList<Runnable>();
      for (Path block : Toolchain.filesIn(generated, "")) {
        if (Files.isDirectory(block)) {
          addJobs(block, objects, jobs);
        }
      }
      addJobs(generated, objects, jobs);
      GLUE.plus("ports.inc", portTable(Files.readString(generated.resolve("Vdut.h"))))
          .writeTo(generated);
      List<String> flags = join(flags(Effort.NONE), Toolchain.WARNINGS);
      String glue = objects.resolve("once-design.o").toString();
      jobs.add(() -> Toolchain.compile(generated, flags, "-c", "design.cpp", "-o", glue));
      Jobs.runAll(jobs);
    }
  }

  private Path verilate(Sources rtl, Path folder) throws IOException {
    rtl.writeTo(folder);
    var arguments = new ArrayList<>(arguments());
    if (!options.separateBlocks().isEmpty()) {
      Supported.MAKE.require();
      Files.write(
          folder.resolve("blocks.vlt"),
          join(
              List.of("`verilator_config"),
              options.separateBlocks().stream()
                  .map(block -> "hier_block -module \"" + block + "\"")
                  .toList()));
      arguments.addAll(List.of("--hierarchical", "blocks.vlt"));
    }
    arguments.addAll(
        Files.exists(folder.resolve(FILE_LIST))
            ? List.of("-f", FILE_LIST)
            : rtl.named(".sv", ".v").stream().map(name -> "./" + name).toList());
    Tool.VERILATOR.run(folder, arguments);
    return folder.resolve(OUTPUT);
  }

  private void addJobs(Path generated, Path objects, List<Runnable> jobs) throws IOException {
    var byKind =
        Toolchain.filesIn(generated, ".cpp").stream()
            .collect(
                Collectors.partitioningBy(
                    f -> RUNS_ONCE.matcher(f.getFileName().toString()).find()));
    for (boolean once : new boolean[] {false, true}) {
      List<String> flags = join(flags(once ? Effort.NONE : options.effort()), List.of("-w"));
      for (String text : merge(byKind.getOrDefault(once, List.of()))) {
        // Optimised objects sort first, so the linker keeps their copy of an inline function.
        String name = (once ? "once-" : "hot-") + jobs.size();
        Files.writeString(generated.resolve(name + ".cc"), text);
        String object = objects.resolve(name + ".o").toString();
        jobs.add(() -> Toolchain.compile(generated, flags, "-c", name + ".cc", "-o", object));
      }
    }
  }

  private static List<String> merge(List<Path> files) throws IOException {
    var units = new ArrayList<String>();
    var unit = new StringBuilder();
    long bytes = 0;
    for (Path file : files) {
      if (bytes > UNIT_BYTES) {
        units.add(unit.toString());
        unit.setLength(0);
        bytes = 0;
      }
      unit.append("#include \"").append(file.getFileName()).append("\"\n");
      bytes += Files.size(file);
    }
    if (!files.isEmpty()) {
      units.add(unit.toString());
    }
    return units;
  }

  private List<String> flags(Effort effort) {
    return join(
        toolchain.modelFlags(effort),
        List.of(
            "-DVM_TRACE=" + (options.has(WAVES) ? 1 : 0),
            "-DVM_COVERAGE=" + (options.has(COVERAGE) ? 1 : 0)));
  }

  private static String portTable(String header) {
    var rows = new ArrayList<String>();
    for (Matcher port = PORT.matcher(header); port.find(); ) {
      int bits = Integer.parseInt(port.group(3)) - Integer.parseInt(port.group(4)) + 1;
      String member = port.group(2);
      // Verilator renames C++ keywords, and writes double underscores and the like in hex.
      String name = ESCAPE.matcher(member.replace("__SYM__", "")).replaceAll("\\\\x$1\" \"");
      rows.add(
          "MERIT_PORT(\"%s\", %s, %s, %s)\n"
              .formatted(name, member, bits, port.group(1).equals("IN")));
    }
    return "const Port ports_[" + (rows.size() + 1) + "] = {\n" + String.join("", rows) + "{}};\n";
  }
}
