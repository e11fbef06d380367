package merit.synth;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import merit.ref.ToolException;

/** The cells in each module, from Yosys's {@code stat -json}. Its totals differ by version. */
public final class CellCounts {
  private final Map<String, Map<String, Long>> modules = new TreeMap<>();

  public CellCounts(String json) {
    for (Map.Entry<String, JsonNode> module : modulesIn(json).properties()) {
      Map<String, Long> cells = new TreeMap<>();
      for (var cell : module.getValue().path("num_cells_by_type").properties()) {
        // Some versions give each count together with an area.
        JsonNode count =
            cell.getValue().has("count") ? cell.getValue().get("count") : cell.getValue();
        if (count.asLong() <= 0) {
          throw new ToolException("yosys gave no count of " + cell.getKey() + " cells");
        }
        cells.put(plain(cell.getKey()), count.asLong());
      }
      // These only remember the names of flattened modules.
      cells.remove("$scopeinfo");
      modules.put(plain(module.getKey()), cells);
    }
  }

  /** Reads no further, since Yosys 0.23 goes on in prose if modules are nested two deep. */
  private static JsonNode modulesIn(String json) {
    try (JsonParser parser = new ObjectMapper().createParser(json)) {
      while (parser.nextToken() != null) {
        if (parser.isExpectedStartObjectToken() && "modules".equals(parser.currentName())) {
          return parser.readValueAsTree();
        }
      }
      return MissingNode.getInstance();
    } catch (IOException e) {
      throw new ToolException("cannot read the statistics that yosys wrote", e);
    }
  }

  /** The cells and modules directly in a module, by type. */
  public Map<String, Long> in(String module) {
    Map<String, Long> cells = modules.get(module);
    if (cells == null) {
      throw new ToolException("yosys gave no statistics of " + module);
    }
    return cells;
  }

  /** The cells in a module at any depth, by type. */
  public Map<String, Long> below(String module) {
    Map<String, Long> total = new TreeMap<>();
    in(module)
        .forEach(
            (type, count) ->
                (modules.containsKey(type) ? below(type) : Map.of(type, 1L))
                    .forEach((cell, each) -> total.merge(cell, count * each, Long::sum)));
    return total;
  }

  public boolean has(String module) {
    return modules.containsKey(module);
  }

  private static String plain(String name) {
    return name.startsWith("\\") ? name.substring(1) : name;
  }
}
