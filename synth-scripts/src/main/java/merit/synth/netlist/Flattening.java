package merit.synth.netlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Turns a module into one that holds only cells and SRAMs. */
final class Flattening {
  private final Netlist netlist;
  private final List<Instance> cells = new ArrayList<>();

  /** The net that drives each net that a module's output reaches. */
  private final Map<Integer, Integer> sources = new HashMap<>();

  private int nextNet;

  private Flattening(Netlist netlist, Circuit top) {
    this.netlist = netlist;
    nextNet = top.firstFreeNet();
    top.instances().forEach(this::add);
  }

  static Circuit of(Netlist netlist, Circuit top) {
    Flattening flat = new Flattening(netlist, top);
    return new Circuit(
        top.name(),
        top.inputs(),
        Instance.renumber(top.outputs(), flat::source),
        flat.cells.stream().map(cell -> cell.renumbered(cell.name(), flat::source)).toList());
  }

  private void add(Instance instance) {
    Circuit inner = netlist.circuits().get(instance.type());
    if (inner == null) {
      cells.add(instance);
      return;
    }
    int offset = nextNet;
    nextNet += inner.firstFreeNet();
    UnaryOperator<Integer> outer = net -> net < Circuit.FIRST_NET ? net : net + offset;
    join(Instance.renumber(inner.inputs(), outer), instance.inputs());
    join(instance.outputs(), Instance.renumber(inner.outputs(), outer));
    inner.instances().forEach(i -> add(i.renumbered(instance.name() + "_" + i.name(), outer)));
  }

  private void join(Map<String, List<Integer>> driven, Map<String, List<Integer>> drivers) {
    driven.forEach(
        (pin, nets) -> {
          List<Integer> from = drivers.getOrDefault(pin, List.of());
          for (int bit = 0; bit < from.size(); bit++) {
            sources.put(nets.get(bit), from.get(bit));
          }
        });
  }

  private int source(int net) {
    Integer source = sources.get(net);
    return source == null ? net : source(source);
  }
}
