package merit.synth.area;

import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import merit.hdl.core.Rtl;
import merit.synth.Hierarchy;
import merit.synth.SramShape;
import merit.synth.asic.AsicFlow;
import merit.synth.asic.SramTiming;
import merit.synth.fpga.Family;
import merit.synth.fpga.Family.Resource;
import merit.synth.fpga.FpgaReport;
import merit.synth.liberty.Library;
import merit.synth.netlist.Netlist;

/**
 * A design as {@code merit synth} maps it, without the timing.
 *
 * @param counts how often each module occurs
 * @param each what one instance takes, with all that it holds; flattened modules have no logic
 */
public record ModuleAreas(
    String top, Map<String, Long> counts, Map<String, Map<Quantity, Long>> each) {
  /** Standard cells are the OSU ones. */
  public static ModuleAreas synthesize(Rtl rtl, Technology technology) {
    Hierarchy hierarchy = new Hierarchy(rtl);
    Function<String, Map<Quantity, Long>> logic =
        technology == Technology.ASIC ? cells(rtl) : fpga(rtl, Family.valueOf(technology.name()));
    Map<String, Long> bits = new TreeMap<>();
    Map<String, Map<Quantity, Long>> each = new TreeMap<>();
    for (String module : rtl.modules().keySet()) {
      long below =
          hierarchy.children(module).stream().mapToLong(c -> bits.getOrDefault(c, 0L)).sum();
      bits.put(module, SramShape.parse(module).map(SramShape::bits).orElse(below));
      Map<Quantity, Long> area = new EnumMap<>(Quantity.class);
      area.putAll(logic.apply(module));
      area.put(Quantity.SRAM_BITS, bits.getOrDefault(module, 0L));
      each.put(module, area);
    }
    return new ModuleAreas(rtl.top(), hierarchy.counts(), each);
  }

  public Map<Quantity, Long> total() {
    return each.getOrDefault(top, Map.of());
  }

  /** Of all instances of the modules with such names. None of them may hold another. */
  long sum(String pattern, Quantity quantity) {
    return each.entrySet().stream()
        .filter(module -> module.getKey().matches(pattern))
        .mapToLong(
            module ->
                counts.getOrDefault(module.getKey(), 0L)
                    * module.getValue().getOrDefault(quantity, 0L))
        .sum();
  }

  private static Function<String, Map<Quantity, Long>> cells(Rtl rtl) {
    Library library = Library.osu();
    Netlist netlist = new AsicFlow(library, SramTiming.DEFAULT, true).map(rtl);
    return module ->
        netlist.circuits().containsKey(module)
            ? Map.of(Quantity.GATES, Math.round(netlist.gates(module, library)))
            : Map.of();
  }

  private static Function<String, Map<Quantity, Long>> fpga(Rtl rtl, Family family) {
    FpgaReport report = FpgaReport.of(rtl, family);
    return module ->
        Map.of(
            Quantity.LUTS,
            report.usedBy(module, Resource.LUTS) + report.usedBy(module, Resource.RAM_LUTS),
            Quantity.DSPS,
            report.usedBy(module, Resource.DSPS),
            Quantity.BLOCK_RAMS,
            report.usedBy(module, Resource.BLOCK_RAMS));
  }
}
