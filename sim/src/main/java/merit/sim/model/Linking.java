package merit.sim.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import merit.ref.ToolException;
import merit.sim.tool.Scratch;
import merit.sim.tool.Tool;

/**
 * What a model is linked with. That depends on the system and on Verilator's version, so it is read
 * from the makefile that Verilator writes for an empty design.
 *
 * @param runtime the source files of Verilator's runtime, without their extension
 * @param flags the linker's options and libraries
 */
record Linking(List<String> runtime, List<String> flags) {
  private static final String QUESTION =
      """
      merit-linking:
      \t@echo '$(VM_GLOBAL_FAST) $(VM_GLOBAL_SLOW)' >runtime.txt
      \t@echo '$(LDFLAGS) $(LOADLIBES) $(LDLIBS) $(LIBS)' >flags.txt
      """;

  /** Waves are compressed with zlib and, from Verilator 5.050 on, with lz4. */
  private static final List<Library> LIBRARIES =
      List.of(
          new Library("-lz", "zlib.h", "zlib1g-dev"), new Library("-llz4", "lz4.h", "liblz4-dev"));

  private record Library(String flag, String header, String debianPackage) {}

  /** For a model that Verilator builds with these options. */
  static Linking of(List<String> features) throws IOException {
    try (Scratch scratch = Scratch.forMake()) {
      Path folder = scratch.path();
      Files.writeString(folder.resolve("empty.v"), "module empty; endmodule\n");
      Files.writeString(folder.resolve("question.mk"), QUESTION);
      Tool.VERILATOR.run(
          folder, Toolchain.join(List.of("--cc", "-Mdir", ".", "empty.v"), features));
      Tool.MAKE.run(folder, List.of("-f", "Vempty.mk", "-f", "question.mk", "merit-linking"));
      List<String> runtime = words(folder.resolve("runtime.txt"));
      if (!runtime.contains("verilated")) {
        throw new ToolException("Verilator's makefile does not name its runtime");
      }
      return new Linking(runtime, words(folder.resolve("flags.txt")));
    }
  }

  /** The flags of the compression libraries. Throws, with the remedy, if one is not installed. */
  List<String> requireLibraries() {
    List<Library> needed = LIBRARIES.stream().filter(l -> flags.contains(l.flag())).toList();
    for (Library library : needed) {
      try {
        Tool.CXX.run(
            Path.of("/"), List.of("-M", "-include", library.header(), "-x", "c++", "/dev/null"));
      } catch (ToolException e) {
        throw new Tool(library.header(), library.debianPackage()).missing(library.header());
      }
    }
    return needed.stream().map(Library::flag).toList();
  }

  private static List<String> words(Path file) throws IOException {
    return Stream.of(Files.readString(file).split("\\s+", -1)).filter(w -> !w.isEmpty()).toList();
  }
}
