package merit.synth.fpga;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.synth.CellCounts;
import merit.synth.Hierarchy;
import merit.synth.SramShape;
import merit.synth.SynthesisReport;
import merit.synth.Workspace;
import merit.synth.fpga.Family.Resource;

/** Maps a design to an FPGA family with Yosys, and counts what it takes. */
public final class FpgaReport implements SynthesisReport {
  private static final Pattern PRODUCT = Pattern.compile(" \\* ");

  private final Family family;
  private final String statistics;
  private final CellCounts cells;
  private final Map<Resource, Long> used = new EnumMap<>(Resource.class);
  private long srams;
  private long sramsInRam;
  private long multipliers;
  private long multipliersInDsps;

  FpgaReport(Family family, Hierarchy design, CellCounts cells, String statistics) {
    this.family = family;
    this.statistics = statistics;
    this.cells = cells;
    for (String type : cells.below(design.rtl().top()).keySet()) {
      if (type.startsWith("$")) {
        throw new ToolException("yosys left " + type + " unmapped");
      }
    }
    // Yosys drops a module whose outputs nothing uses.
    design
        .counts()
        .forEach(
            (module, times) -> {
              if (cells.has(module)) {
                add(module, design.text(module), cells.in(module), times);
              }
            });
    if (used.getOrDefault(Resource.LUTS, 0L) == 0) {
      throw new ToolException("yosys reported no LUT of " + family.description);
    }
  }

  public static FpgaReport of(Rtl rtl, Family family) {
    try (Workspace work = new Workspace()) {
      work.addRtl(rtl);
      work.yosys(family.target() + ".ys", rtl.top());
      return new FpgaReport(
          family,
          new Hierarchy(rtl),
          new CellCounts(work.read("cells.json")),
          work.read("cells.txt"));
    }
  }

  /** What one instance of a module takes, with all that it holds. */
  public long usedBy(String module, Resource resource) {
    return cells.has(module) ? family.count(resource, cells.below(module)) : 0;
  }

  /** The SRAMs that are in no RAM, and the multipliers that are in no DSP. */
  public long builtFromLogic() {
    return srams - sramsInRam + multipliers - multipliersInDsps;
  }

  private void add(String module, String text, Map<String, Long> cells, long times) {
    for (Resource resource : Resource.values()) {
      used.merge(resource, times * family.count(resource, cells), Long::sum);
    }
    if (SramShape.parse(module).isPresent()) {
      long ram = family.count(Resource.BLOCK_RAMS, cells) + family.count(Resource.RAM_LUTS, cells);
      srams += times;
      sramsInRam += ram > 0 ? times : 0;
    }
    long products = PRODUCT.matcher(text.replaceAll("//.*", "")).results().count();
    multipliers += times * products;
    multipliersInDsps += times * Math.min(products, family.count(Resource.DSPS, cells));
  }

  @Override
  public String text() {
    StringBuilder text = new StringBuilder(family.description + "\n");
    used.forEach(
        (resource, count) ->
            text.append(String.format(Locale.ROOT, "  %-14s %,9d\n", resource.label, count)));
    return text
        + (sramsInRam + " of " + srams + " SRAMs are in RAM, and ")
        + (multipliersInDsps + " of " + multipliers + " multipliers in DSPs.\n");
  }

  @Override
  public Map<String, Object> figures() {
    Map<String, Object> figures = new LinkedHashMap<>();
    used.forEach((resource, count) -> figures.put(resource.key, count));
    figures.put("srams", srams);
    figures.put("sramsInRam", sramsInRam);
    figures.put("multipliers", multipliers);
    figures.put("multipliersInDsps", multipliersInDsps);
    return figures;
  }

  @Override
  public Map<String, String> files() {
    return Map.of("cells.txt", statistics);
  }
}
