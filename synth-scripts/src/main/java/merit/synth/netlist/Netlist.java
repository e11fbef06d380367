package merit.synth.netlist;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import merit.synth.liberty.Library;
import merit.synth.liberty.LibraryCell;

/**
 * A mapped design that keeps its hierarchy.
 *
 * @param circuits the modules by name, each before its users, so the top is last
 */
public record Netlist(Map<String, Circuit> circuits) {
  /** Joins what Yosys's {@code write_json} wrote for each module, given each before its users. */
  public static Netlist parse(Map<String, String> jsonByModule) {
    Map<String, Circuit> circuits = new LinkedHashMap<>();
    jsonByModule.forEach((module, json) -> circuits.putAll(new YosysJson(json, module).circuits()));
    return new Netlist(circuits);
  }

  public Circuit top() {
    return List.copyOf(circuits.values()).get(circuits.size() - 1);
  }

  public Circuit circuit(String name) {
    return Objects.requireNonNull(circuits.get(name), name);
  }

  /** How many cells and SRAMs of each type a module holds, at any depth. */
  public Map<String, Long> cells(String module) {
    Map<String, Long> direct =
        circuit(module).instances().stream()
            .collect(Collectors.groupingBy(Instance::type, Collectors.counting()));
    Map<String, Long> total = new TreeMap<>();
    direct.forEach(
        (type, count) ->
            (circuits.containsKey(type) ? cells(type) : Map.of(type, 1L))
                .forEach((cell, each) -> total.merge(cell, count * each, Long::sum)));
    return total;
  }

  /** The logic of a module in NAND2 equivalents. SRAMs do not count. */
  public double gates(String module, Library library) {
    return cells(module).entrySet().stream()
            .mapToDouble(
                e -> e.getValue() * library.cell(e.getKey()).map(LibraryCell::area).orElse(0.0))
            .sum()
        / library.nand().area();
  }

  /** Ends the name of each clock gate, and of each flip-flop behind one, in {@code _gated}. */
  public void markGatedCells(Library library) {
    for (Circuit circuit : circuits.values()) {
      circuit
          .instances()
          .replaceAll(
              instance -> {
                boolean onClock =
                    Instance.nets(instance.inputs()).anyMatch(circuit.clock()::contains);
                return library
                        .cell(instance.type())
                        .filter(cell -> cell.sequential() != onClock)
                        .isPresent()
                    ? instance.renumbered(instance.name() + "_gated", net -> net)
                    : instance;
              });
    }
  }

  /** Structural Verilog, as plain as OpenSTA needs it. */
  public String verilog() {
    return circuits.values().stream().map(StructuralVerilog::of).collect(Collectors.joining("\n"));
  }
}
