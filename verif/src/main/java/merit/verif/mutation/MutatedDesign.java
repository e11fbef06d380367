package merit.verif.mutation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import merit.hdl.core.Rtl;
import merit.sim.model.BuiltModel;
import merit.sim.model.VerilatorOptions;
import merit.sim.model.VerilatorOptions.Effort;
import merit.verif.sim.Simulator;
import org.apache.commons.io.file.PathUtils;

/**
 * One Verilated model that holds many faults. A number, which the model reads from a file at
 * power-on, switches one of them on, so each run has a single fault and none needs a build.
 */
public final class MutatedDesign implements AutoCloseable {
  private static final String PACKAGE = "Fault";
  private static final String SRAM_SHAPE = "(?<=Sram[12]p)_.*";
  private static final String NUMBER_FILE = "fault.hex";

  private final List<Mutant> mutants;
  private final BuiltModel model;
  private final Path scratch;

  public MutatedDesign(Rtl rtl, List<Mutant> mutants, Effort effort) throws IOException {
    this.mutants = List.copyOf(mutants);
    Rtl planted = plant(rtl);
    model =
        Simulator.builder(VerilatorOptions.of(rtl.top()).with(effort))
            .build(planted.modules().toString(), planted::writeTo);
    scratch = Files.createTempDirectory("merit-faults");
  }

  /**
   * Takes turns among the modules, so that wide datapaths and register files do not crowd out the
   * control logic. All shapes of SRAM have the same few statements, and share one turn. Within a
   * module each statement is as likely as another, and is taken once.
   */
  public static List<Mutant> draw(Rtl rtl, int count, long seed) {
    Random random = new Random(seed);
    Map<String, List<List<Mutant>>> kinds = new LinkedHashMap<>();
    rtl.modules()
        .forEach(
            (name, text) ->
                kinds
                    .computeIfAbsent(name.replaceFirst(SRAM_SHAPE, ""), kind -> new ArrayList<>())
                    .addAll(statements(name, text)));
    List<Deque<List<Mutant>>> modules = new ArrayList<>();
    for (List<List<Mutant>> statements : kinds.values()) {
      Collections.shuffle(statements, random);
      modules.add(new ArrayDeque<>(statements));
    }
    Collections.shuffle(modules, random);
    List<Mutant> drawn = new ArrayList<>();
    while (drawn.size() < count && modules.stream().anyMatch(module -> !module.isEmpty())) {
      for (Deque<List<Mutant>> module : modules) {
        if (drawn.size() < count && !module.isEmpty()) {
          List<Mutant> faults = module.pop();
          drawn.add(faults.get(random.nextInt(faults.size())));
        }
      }
    }
    return drawn;
  }

  /** The model with no fault switched on. */
  public BuiltModel sound() {
    return withNumber(0);
  }

  public BuiltModel with(Mutant mutant) {
    return withNumber(mutants.indexOf(mutant) + 1);
  }

  @Override
  public void close() throws IOException {
    PathUtils.deleteDirectory(scratch);
  }

  private static List<List<Mutant>> statements(String module, String text) {
    List<String> lines = unwrapped(text);
    return IntStream.range(0, lines.size())
        .mapToObj(n -> Mutant.of(module, n + 1, lines.get(n)))
        .filter(faults -> !faults.isEmpty())
        .toList();
  }

  /**
   * Each wrapped statement on its first line, and blanks for the rest, so that lines keep their
   * numbers.
   */
  private static List<String> unwrapped(String text) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    for (int n = 0; n < lines.size(); n++) {
      for (int next = n + 1; isUnfinished(lines.get(n)); next++) {
        lines.set(n, lines.get(n) + " " + lines.set(next, "").strip());
      }
    }
    return lines;
  }

  /** A statement is only broken inside brackets, and a list of ports opens at the end of a line. */
  private static boolean isUnfinished(String line) {
    long depth =
        line.chars().map(c -> c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0).sum();
    return depth > 0 && !line.endsWith(" (") && !line.contains("//");
  }

  private Rtl plant(Rtl rtl) {
    Map<String, String> modules = new LinkedHashMap<>();
    modules.put(PACKAGE, "package " + PACKAGE + ";\n  logic [31:0] number [0:0];\nendpackage\n");
    rtl.modules()
        .forEach(
            (name, text) -> {
              List<String> lines = unwrapped(text);
              for (int n = 0; n < mutants.size(); n++) {
                Mutant mutant = mutants.get(n);
                if (mutant.module().equals(name)) {
                  String isOn = PACKAGE + "::number[0] == " + (n + 1);
                  lines.set(mutant.line() - 1, mutant.statement(isOn));
                }
              }
              if (name.equals(rtl.top())) {
                lines.add(
                    lines.lastIndexOf("endmodule"),
                    "  initial $readmemh(\"" + NUMBER_FILE + "\", " + PACKAGE + "::number);");
              }
              modules.put(name, String.join("\n", lines) + "\n");
            });
    return new Rtl(modules);
  }

  /** A simulator runs in its RTL folder, so each number gets a copy of the model with its own. */
  private synchronized BuiltModel withNumber(int number) {
    BuiltModel copy = new BuiltModel(scratch.resolve("" + number));
    if (Files.exists(copy.folder())) {
      return copy;
    }
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(model.folder(), Files::isRegularFile)) {
      Files.createDirectories(copy.rtl());
      Files.writeString(copy.rtl().resolve(NUMBER_FILE), Integer.toHexString(number) + "\n");
      for (Path file : files) {
        Files.createSymbolicLink(copy.folder().resolve(file.getFileName()), file);
      }
      return copy;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
