package merit.synth.liberty;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import merit.ref.BadInputException;
import merit.ref.ToolException;
import merit.ref.io.TextFiles;

/** A library of standard cells. Cells are recognised by their function, never by their name. */
public final class Library {
  /** Debian's OSU 0.18 µm cells. */
  public static final Path DEFAULT = Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib");

  public static final int BUFFER = 0b10;
  public static final int SUM = 0b10010110;
  public static final int CARRY = 0b11101000;
  public static final int OR = 0b1110;
  private static final int NAND = 0b0111;
  private static final int MAX_MEGABYTES = 256;

  private final String text;
  private final String name;
  private final Map<String, LibraryCell> cells = new LinkedHashMap<>();
  private final LibraryCell nand;

  private Library(String text) {
    this.text = text;
    Group library = Group.parse(text);
    name = library.name();
    library.all("cell").forEach(cell -> cells.put(cell.name(), LibraryCell.of(cell)));
    nand =
        smallest(2, Set.of(NAND))
            .filter(cell -> cell.area() > 0)
            .orElseThrow(
                () -> new IllegalArgumentException("it has no two-input NAND with an area"));
    if (buffers().isEmpty()) {
      throw new IllegalArgumentException("it has no buffer");
    }
  }

  public static Library read(Path file) {
    if (file.equals(DEFAULT) && !Files.exists(file)) {
      throw new ToolException(
          "the OSU cells are not installed. Install them with: sudo apt-get install -y"
              + " qflow-tech-osu018");
    }
    try {
      return new Library(TextFiles.read(file, MAX_MEGABYTES));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + " is not a usable Liberty file: " + e.getMessage());
    }
  }

  /** The file as plain text, however it was saved. */
  public String text() {
    return text;
  }

  public String name() {
    return name;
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
