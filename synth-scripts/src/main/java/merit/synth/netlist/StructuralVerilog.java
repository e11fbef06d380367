package merit.synth.netlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes one module. Only single bits are assigned, since OpenSTA reads nothing more. */
final class StructuralVerilog {
  private final Map<Integer, String> names = new HashMap<>(Map.of(0, "1'b0", 1, "1'b1"));
  private final StringBuilder declarations = new StringBuilder();
  private final StringBuilder body = new StringBuilder();

  private StructuralVerilog() {}

  static String of(Circuit circuit) {
    StructuralVerilog text = new StructuralVerilog();
    circuit.inputs().forEach((port, nets) -> text.port("input", port, nets));
    circuit.outputs().forEach((port, nets) -> text.port("output", port, nets));
    circuit.instances().forEach(text::instance);
    String ports =
        Stream.concat(circuit.inputs().keySet().stream(), circuit.outputs().keySet().stream())
            .collect(Collectors.joining(", "));
    return "module %s (%s);\n%s%sendmodule\n"
        .formatted(circuit.name(), ports, text.declarations, text.body);
  }

  private void port(String direction, String port, List<Integer> nets) {
    String range = nets.size() == 1 ? "" : "[" + (nets.size() - 1) + ":0] ";
    declarations.append("  " + direction + " " + range + port + ";\n");
    for (int i = 0; i < nets.size(); i++) {
      String bit = nets.size() == 1 ? port : port + "[" + i + "]";
      String earlier = names.putIfAbsent(nets.get(i), bit);
      if (earlier != null) {
        body.append("  assign " + bit + " = " + earlier + ";\n");
      }
    }
  }

  private void instance(Instance instance) {
    String pins =
        Stream.concat(instance.inputs().entrySet().stream(), instance.outputs().entrySet().stream())
            .map(pin -> "." + pin.getKey() + "(" + vector(pin.getValue()) + ")")
            .collect(Collectors.joining(", "));
    body.append("  " + instance.type() + " " + instance.name() + " (" + pins + ");\n");
  }

  private String vector(List<Integer> nets) {
    List<String> bits = new ArrayList<>();
    nets.forEach(net -> bits.add(0, names.computeIfAbsent(net, this::declare)));
    return bits.size() == 1 ? bits.get(0) : "{" + String.join(", ", bits) + "}";
  }

  private String declare(int net) {
    declarations.append("  wire n" + net + ";\n");
    return "n" + net;
  }
}
