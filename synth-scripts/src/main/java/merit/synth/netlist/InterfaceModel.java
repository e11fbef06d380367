package merit.synth.netlist;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import merit.synth.liberty.Library;

/**
 * Shrinks a netlist for timing. Paths inside a module are the same in every instance, so only one
 * instance stays whole. The others keep the logic between their ports and their first registers.
 */
public final class InterfaceModel {
  private final Library library;
  private final Circuit flat;
  private final Map<Integer, List<Integer>> readers = new HashMap<>();
  private final Map<Integer, List<Integer>> drivers = new HashMap<>();

  private InterfaceModel(Circuit flat, Library library) {
    this.flat = flat;
    this.library = library;
    for (int i = 0; i < flat.instances().size(); i++) {
      int cell = i;
      Instance instance = flat.instances().get(i);
      Instance.nets(instance.inputs())
          .filter(net -> net >= Circuit.FIRST_NET && !flat.clock().contains(net))
          .forEach(net -> readers.computeIfAbsent(net, n -> new ArrayList<>()).add(cell));
      Instance.nets(instance.outputs()).forEach(net -> drivers.put(net, List.of(cell)));
    }
  }

  /** Replaces the top module's instances of {@code module}, all but the first by name. */
  public static Netlist replaceRepeats(Netlist netlist, String module, Library library) {
    Circuit top = netlist.top();
    List<Instance> repeats =
        top.instances().stream()
            .filter(instance -> instance.type().equals(module))
            .sorted(Comparator.comparing(Instance::name))
            .skip(1)
            .toList();
    if (repeats.isEmpty()) {
      return netlist;
    }
    Circuit model =
        new InterfaceModel(Flattening.of(netlist, netlist.circuit(module)), library).circuit();
    Map<String, Circuit> circuits = new LinkedHashMap<>(netlist.circuits());
    circuits.remove(top.name());
    circuits.put(model.name(), model);
    circuits.put(
        top.name(),
        new Circuit(
            top.name(),
            top.inputs(),
            top.outputs(),
            top.instances().stream()
                .map(i -> repeats.contains(i) ? i.as(model.name()) : i)
                .toList()));
    return new Netlist(circuits);
  }

  private Circuit circuit() {
    BitSet kept = cone(flat.inputs(), readers, Instance::outputs);
    BitSet behindOutputs = cone(flat.outputs(), drivers, Instance::inputs);
    kept.or(behindOutputs);
    // Cells that lead elsewhere still load these paths.
    behindOutputs.stream()
        .boxed()
        .flatMap(cell -> Instance.nets(flat.instances().get(cell).outputs()))
        .forEach(net -> readers.getOrDefault(net, List.of()).forEach(kept::set));
    return new Circuit(
        flat.name() + "Interface",
        flat.inputs(),
        flat.outputs(),
        kept.stream().mapToObj(flat.instances()::get).toList());
  }

  /** The cells that can be reached from the ports, up to and including registers and SRAMs. */
  private BitSet cone(
      Map<String, List<Integer>> ports,
      Map<Integer, List<Integer>> cellsOn,
      Function<Instance, Map<String, List<Integer>>> farSide) {
    BitSet cone = new BitSet();
    Deque<Integer> nets = new ArrayDeque<>(Instance.nets(ports).toList());
    while (!nets.isEmpty()) {
      for (int cell : cellsOn.getOrDefault(nets.remove(), List.of())) {
        Instance instance = flat.instances().get(cell);
        if (!cone.get(cell)
            && library.cell(instance.type()).filter(c -> !c.sequential()).isPresent()) {
          Instance.nets(farSide.apply(instance)).forEach(nets::add);
        }
        cone.set(cell);
      }
    }
    return cone;
  }
}
