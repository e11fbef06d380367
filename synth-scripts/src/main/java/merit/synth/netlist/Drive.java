package merit.synth.netlist;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.synth.liberty.Library;
import merit.synth.liberty.LibraryCell;

/** What the cells of a library can drive. Loads are counted in NAND2 inputs. */
final class Drive {
  /** Past about this load, a NAND2 is faster with a buffer behind it. */
  private static final double GATE_LOAD = 12;

  private static final double MAX_STRENGTH = 8;

  private final Library library;
  private final LibraryCell buffer;
  private final Map<String, List<LibraryCell>> strengths = new HashMap<>();

  Drive(Library library) {
    this.library = library;
    buffer =
        Collections.max(
            library.buffers(), Comparator.comparingDouble(cell -> limit(cell) / cell.area()));
  }

  /** The buffer that drives most for its area. */
  LibraryCell buffer() {
    return buffer;
  }

  double load(LibraryCell cell, String pin) {
    double unit = Collections.max(library.nand().loads().values());
    return unit > 0 ? cell.loads().getOrDefault(pin, unit) / unit : 1;
  }

  double limit(LibraryCell cell) {
    double unit = library.nand().maxLoad();
    return GATE_LOAD * (unit > 0 ? Math.max(1, Math.min(MAX_STRENGTH, cell.maxLoad() / unit)) : 1);
  }

  /** The smallest cell of the same function that drives the load with ease, or else this one. */
  LibraryCell sized(LibraryCell cell, double load) {
    return strengths.computeIfAbsent(cell.name(), name -> library.strengths(cell)).stream()
        .filter(other -> limit(other) >= 1.5 * load)
        .min(Comparator.comparingDouble(LibraryCell::area))
        .orElse(cell);
  }
}
