package merit.synth.netlist;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A standard cell, an SRAM or a module, with the nets on each of its pins, lowest bit first. */
public record Instance(
    String name,
    String type,
    Map<String, List<Integer>> inputs,
    Map<String, List<Integer>> outputs) {

  Instance as(String otherType) {
    return new Instance(name, otherType, inputs, outputs);
  }

  Instance renumbered(String newName, UnaryOperator<Integer> net) {
    return new Instance(newName, type, renumber(inputs, net), renumber(outputs, net));
  }

  static Map<String, List<Integer>> renumber(
      Map<String, List<Integer>> pins, UnaryOperator<Integer> net) {
    Map<String, List<Integer>> result = new LinkedHashMap<>();
    pins.forEach(
        (pin, nets) -> {
          List<Integer> copy = new ArrayList<>(nets);
          copy.replaceAll(net);
          result.put(pin, copy);
        });
    return result;
  }

  static Stream<Integer> nets(Map<String, List<Integer>> pins) {
    return pins.values().stream().flatMap(List::stream);
  }
}
