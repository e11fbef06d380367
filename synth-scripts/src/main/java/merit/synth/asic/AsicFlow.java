package merit.synth.asic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.sim.tool.Jobs;
import merit.sim.tool.Supported;
import merit.sim.tool.Tool;
import merit.synth.FlowFiles;
import merit.synth.SramShape;
import merit.synth.Workspace;
import merit.synth.liberty.Library;
import merit.synth.netlist.Buffering;
import merit.synth.netlist.InterfaceModel;
import merit.synth.netlist.Netlist;

/** Maps any RTL to standard cells, and times it. Every design goes through the same steps. */
public final class AsicFlow {
  /** The share of cycles in which each net is taken to toggle. */
  public static final double ACTIVITY = 0.1;

  /** The share of cycles in which a gated clock is taken to run. */
  public static final double GATES_OPEN = 0.2;

  static final String TAU = Generator.DEFAULT_PREFIX + "Tau";

  private final Library library;
  private final SramTiming srams;
  private final boolean gateClocks;

  /** Builds have most partitions in common. */
  private final Map<Partition, String> mapped = new ConcurrentHashMap<>();

  /** With {@code gateClocks}, registers that the RTL marks get a gated clock. */
  public AsicFlow(Library library, SramTiming srams, boolean gateClocks) {
    this.gateClocks = gateClocks;
    this.library = library;
    this.srams = srams;
  }

  public Library library() {
    return library;
  }

  public boolean gatesClocks() {
    return gateClocks;
  }

  public SramTiming srams() {
    return srams;
  }

  public Netlist map(Rtl rtl) {
    List<Partition> partitions = Partition.of(rtl);
    Jobs.runAll(
        partitions.stream()
            .filter(partition -> !mapped.containsKey(partition))
            .sorted(Comparator.comparingInt(partition -> -partition.logic().length()))
            .<Runnable>map(partition -> () -> mapped.put(partition, map(partition)))
            .toList());
    Map<String, String> modules = new LinkedHashMap<>();
    partitions.forEach(p -> modules.put(p.name(), Objects.requireNonNull(mapped.get(p))));
    Netlist netlist = Netlist.parse(modules);
    Buffering.apply(netlist, library);
    netlist.markGatedCells(library);
    return netlist;
  }

  private String map(Partition partition) {
    try (Workspace work = new Workspace()) {
      work.addScripts(
          "multiplier.v", "coarse_map.v", "adder_map.v", "full_adder_map.v", "fast.abc");
      work.write(
          "partition.abc", Workspace.script(partition.hasSlack() ? "small.abc" : "fast.abc"));
      work.write("logic.sv", partition.logic());
      work.write("boxes.sv", partition.boxes());
      work.write("cells.lib", library.text());
      work.write("full_adder.v", CellMaps.fullAdder(library));
      work.write("clock_gate_map.v", gateClocks ? Workspace.script("clock_gate_map.v") : "");
      work.write("clock_gate.v", gateClocks ? CellMaps.clockGate(library) : "");
      work.yosys("asic.ys", partition.name());
      return work.read("netlist.json");
    }
  }

  /**
   * Times a netlist under the constraints that {@code merit generate} writes.
   *
   * @param powerGroups patterns by name; a cell counts for the first that its path matches
   */
  public Timing time(Rtl rtl, Netlist netlist, Map<String, String> powerGroups) {
    try (Workspace work = new Workspace()) {
      work.addScripts("timing.tcl");
      List<String> libraries = new ArrayList<>();
      for (String text : library.texts()) {
        String name = "cells" + libraries.size() + ".lib";
        work.write(name, text);
        libraries.add(name);
      }
      work.write("srams.lib", srams.liberty(SramShape.in(rtl).keySet()));
      work.write(FlowFiles.CONSTRAINTS, FlowFiles.constraints(rtl));
      work.write("netlist.v", InterfaceModel.replaceRepeats(netlist, TAU, library).verilog());
      String groups =
          powerGroups.entrySet().stream()
              .map(group -> group.getKey() + " {" + group.getValue() + "}")
              .collect(Collectors.joining(" "));
      work.write(
          "settings.tcl",
          "set libraries {%s}\nset top %s\nset activity %s\nset open %s\nset parts {%s}\n"
              .formatted(String.join(" ", libraries), rtl.top(), ACTIVITY, GATES_OPEN, groups));
      Supported.OPENSTA.require();
      String output = work.run(Tool.STA, "-no_init", "-no_splash", "-exit", "timing.tcl");
      // OpenSTA goes on after an error in a file that it reads, and its exit status does not tell.
      List<String> errors = output.lines().filter(l -> l.startsWith("Error")).limit(20).toList();
      if (!errors.isEmpty()) {
        throw new ToolException("sta failed:\n" + String.join("\n", errors));
      }
      return Timing.parse(work.read("result.json"), work.read("paths.txt"));
    }
  }
}
