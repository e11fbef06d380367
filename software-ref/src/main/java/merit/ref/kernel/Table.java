package merit.ref.kernel;

import java.util.List;

/** The signed 16-bit entries that {@code T[e]} selects and {@code lookup} interpolates between. */
public record Table(String name, List<Integer> entries) {
  public Table {
    entries = List.copyOf(entries);
  }
}
