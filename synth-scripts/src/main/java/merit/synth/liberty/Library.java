package merit.synth.liberty;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import merit.ref.ToolException;

/** A library of standard cells. Cells are recognised by their function, never by their name. */
public final class Library {
  /** Debian's OSU 0.18 µm cells. */
  private static final Path OSU = Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib");

  public static final int BUFFER = 0b10;
  public static final int SUM = 0b10010110;
  public static final int CARRY = 0b11101000;
  public static final int OR = 0b1110;
  private static final int NAND = 0b0111;

  private static final String GENERIC = "merit_generic";

  private final List<LibertyFile> files;
  private final String text;
  private final Map<String, LibraryCell> cells = new LinkedHashMap<>();
  private final List<ClockGate> clockGates = new ArrayList<>();
  private final LibraryCell nand;

  private Library(List<LibertyFile> files) {
    this.files = files;
    files.forEach(this::add);
    text = LibertyFile.merge(files);
    String sources = files.stream().map(LibertyFile::source).collect(Collectors.joining(" with "));
    nand =
        smallest(2, Set.of(NAND))
            .filter(cell -> cell.area() > 0)
            .orElseThrow(
                () -> LibertyFile.unusable(sources, "it has no two-input NAND with an area"));
    if (buffers().isEmpty()) {
      throw LibertyFile.unusable(sources, "it has no buffer");
    }
  }

  /** The cells of all the files, which must have the same units. */
  public static Library read(List<Path> files) {
    return new Library(files.stream().map(LibertyFile::read).toList());
  }

  /** The OSU cells if they are installed, and else the generic ones. */
  public static Library standard() {
    return hasOsu() ? osu() : generic();
  }

  public static boolean hasOsu() {
    return Files.exists(OSU);
  }

  /** The cells that our figures and budgets are for. */
  public static Library osu() {
    if (!hasOsu()) {
      throw new ToolException(
          "this needs the OSU cells at " + OSU + ", from Debian 12's qflow-tech-osu018");
    }
    return read(List.of(OSU));
  }

  /** A small library of our own, of no real process. */
  public static Library generic() {
    return new Library(List.of(LibertyFile.of(GENERIC, GenericCells.liberty())));
  }

  private void add(LibertyFile file) {
    for (Group cell : file.usableCells()) {
      try {
        if (cells.put(cell.name(), LibraryCell.of(cell)) != null) {
          throw LibertyFile.unusable(
              file.source(), cell.name() + " is defined twice; give the files of only one corner");
        }
        ClockGate.of(cell).ifPresent(clockGates::add);
      } catch (IllegalArgumentException e) {
        throw LibertyFile.unusable(file.source(), String.valueOf(e.getMessage()));
      }
    }
  }

  /** For mapping: one library, with only the cells that logic may use. */
  public String text() {
    return text;
  }

  /** For timing: each file whole, as plain text. */
  public List<String> texts() {
    return files.stream().map(LibertyFile::text).toList();
  }

  public String name() {
    return files.stream().map(file -> file.library().name()).collect(Collectors.joining(" + "));
  }

  public boolean isGeneric() {
    return name().equals(GENERIC);
  }

  /** The smallest clock gate with a test enable, or else the smallest without. */
  public Optional<ClockGate> clockGate() {
    return clockGates.stream()
        .min(
            Comparator.comparing((ClockGate gate) -> gate.test().isEmpty())
                .thenComparingDouble(ClockGate::area));
  }

  public Optional<LibraryCell> cell(String cellName) {
    return Optional.ofNullable(cells.get(cellName));
  }

  /** The smallest two-input NAND, which is the unit of area. */
  public LibraryCell nand() {
    return nand;
  }

  public List<LibraryCell> buffers() {
    return matching(1, Set.of(BUFFER)).toList();
  }

  public Optional<LibraryCell> fullAdder() {
    return smallest(3, Set.of(SUM, CARRY));
  }

  public Optional<LibraryCell> or() {
    return smallest(2, Set.of(OR));
  }

  /** The cell in all its strengths, the weakest first. */
  public List<LibraryCell> strengths(LibraryCell cell) {
    return cells.values().stream()
        .filter(cell::sameAs)
        .sorted(Comparator.comparingDouble(LibraryCell::maxLoad))
        .toList();
  }

  private Optional<LibraryCell> smallest(int inputs, Set<Integer> functions) {
    return matching(inputs, functions).min(Comparator.comparingDouble(LibraryCell::area));
  }

  private Stream<LibraryCell> matching(int inputs, Set<Integer> functions) {
    return cells.values().stream()
        .filter(cell -> cell.loads().size() == inputs)
        .filter(cell -> cell.functions().size() == functions.size())
        .filter(cell -> cell.functions().values().containsAll(functions));
  }
}
