package merit.synth.liberty;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A standard cell, in the units of its library.
 *
 * @param loads the capacitance of each input, in the library's order
 * @param functions the truth table of each output; empty unless the cell is small and plain logic
 * @param maxLoad what its weakest output may drive, or 0 if the library does not say
 */
public record LibraryCell(
    String name,
    double area,
    Map<String, Double> loads,
    Map<String, Integer> functions,
    double maxLoad,
    Set<String> clocks,
    boolean sequential,
    boolean gatesClock) {

  static LibraryCell of(Group cell) {
    Map<String, Double> loads = new LinkedHashMap<>();
    List<Group> outputs = new ArrayList<>();
    Set<String> clocks = new HashSet<>();
    for (Group pin : cell.all("pin")) {
      if (pin.text("direction").equals("input")) {
        loads.put(pin.name(), pin.number("capacitance"));
        if (pin.flag("clock") || pin.flag("clock_gate_clock_pin")) {
          clocks.add(pin.name());
        }
      } else if (pin.text("direction").equals("output")) {
        outputs.add(pin);
      }
    }
    boolean gatesClock = !cell.text(ClockGate.KIND).isEmpty();
    boolean sequential =
        gatesClock
            || Stream.of("ff", "latch", "statetable").anyMatch(kind -> !cell.all(kind).isEmpty());
    Map<String, Integer> functions = new LinkedHashMap<>();
    if (!sequential
        && loads.size() <= TruthTable.MAX_INPUTS
        && outputs.stream().allMatch(pin -> pin.text("function").length() <= TruthTable.MAX_LENGTH)
        && outputs.stream().allMatch(pin -> pin.text("three_state").isEmpty())) {
      List<String> inputs = List.copyOf(loads.keySet());
      outputs.forEach(
          pin -> functions.put(pin.name(), TruthTable.of(pin.text("function"), inputs)));
    }
    double maxLoad =
        outputs.stream().mapToDouble(pin -> pin.number("max_capacitance")).min().orElse(0);
    return new LibraryCell(
        cell.name(),
        cell.number("area"),
        loads,
        functions,
        maxLoad,
        clocks,
        sequential,
        gatesClock);
  }

  public List<String> inputs() {
    return List.copyOf(loads.keySet());
  }

  /** The output with this truth table. */
  public String output(int function) {
    return functions.entrySet().stream()
        .filter(output -> output.getValue() == function)
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  /** Whether one can stand in for the other, pin for pin. */
  public boolean sameAs(LibraryCell other) {
    return equals(other)
        || (!functions.isEmpty()
            && functions.equals(other.functions)
            && inputs().equals(other.inputs()));
  }
}
