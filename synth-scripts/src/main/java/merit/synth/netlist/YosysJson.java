package merit.synth.netlist;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.ref.ToolException;

/** Reads a netlist from Yosys, and gives everything in it a plain identifier. */
final class YosysJson {
  private final String top;
  private final JsonNode modules;
  private final Map<String, Circuit> circuits = new LinkedHashMap<>();
  private final Map<String, String> derivedNames = new HashMap<>();

  YosysJson(String json, String top) {
    this.top = top;
    try {
      modules = new ObjectMapper().readTree(json).path("modules");
    } catch (JsonProcessingException e) {
      throw new ToolException("cannot read the netlist that yosys wrote", e);
    }
  }

  Map<String, Circuit> circuits() {
    read(top);
    return circuits;
  }

  /** Reads a module after those that it uses, and returns its name. */
  private String read(String type) {
    JsonNode module = modules.path(type);
    if (module.isMissingNode()) {
      throw new ToolException("the library has no cell for " + type);
    }
    String name =
        type.startsWith("$")
            ? derivedNames.computeIfAbsent(
                type, t -> top + "_" + t.substring(t.lastIndexOf('\\') + 1) + derivedNames.size())
            : type;
    if (module.path("attributes").has("blackbox") || circuits.containsKey(name)) {
      return name;
    }
    Circuit circuit =
        new Circuit(name, new LinkedHashMap<>(), new LinkedHashMap<>(), new ArrayList<>());
    for (Map.Entry<String, JsonNode> port : module.path("ports").properties()) {
      (isInput(port.getValue()) ? circuit.inputs() : circuit.outputs())
          .put(port.getKey(), nets(port.getValue().path("bits")));
    }
    Map<Integer, String> netNames = netNames(module);
    for (Map.Entry<String, JsonNode> cell : module.path("cells").properties()) {
      circuit.instances().add(instance(cell, netNames, circuit.instances().size()));
    }
    circuits.put(name, circuit);
    return name;
  }

  /** A cell takes the name of the signal that it drives, so that paths can be read. */
  private Instance instance(
      Map.Entry<String, JsonNode> cell, Map<Integer, String> netNames, int n) {
    String type = cell.getValue().path("type").asText();
    Map<String, List<Integer>> inputs = new LinkedHashMap<>();
    Map<String, List<Integer>> outputs = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> pin : cell.getValue().path("connections").properties()) {
      if (!pin.getValue().isEmpty()) {
        (isInput(modules.path(type).path("ports").path(pin.getKey())) ? inputs : outputs)
            .put(pin.getKey(), nets(pin.getValue()));
      }
    }
    String signal =
        Instance.nets(outputs).findFirst().map(netNames::get).map(s -> s + "_").orElse("");
    String name = cell.getKey().startsWith("$") ? signal + "g" + n : cell.getKey();
    return new Instance(name.replaceAll("\\W", "_"), read(type), inputs, outputs);
  }

  private static Map<Integer, String> netNames(JsonNode module) {
    Map<Integer, String> names = new HashMap<>();
    for (Map.Entry<String, JsonNode> wire : module.path("netnames").properties()) {
      List<Integer> nets = nets(wire.getValue().path("bits"));
      if (!wire.getKey().startsWith("$")) {
        nets.forEach(net -> names.putIfAbsent(net, wire.getKey()));
      }
    }
    return names;
  }

  private static boolean isInput(JsonNode port) {
    return port.path("direction").asText().equals("input");
  }

  /** Yosys numbers nets from 2, and writes constants as text. An undefined bit becomes 0. */
  private static List<Integer> nets(JsonNode bits) {
    List<Integer> nets = new ArrayList<>();
    bits.forEach(bit -> nets.add(bit.asInt(0)));
    return nets;
  }
}
