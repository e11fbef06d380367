package merit.synth.fpga;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.hdl.core.Rtl;
import merit.synth.Hierarchy;
import merit.synth.SramShape;
import merit.synth.SynthesisReport;
import merit.synth.Workspace;
import merit.synth.fpga.Family.Resource;

/** Maps a design to an FPGA family with Yosys, and counts what it takes. */
public final class FpgaReport implements SynthesisReport {
  private static final Pattern STATISTIC =
      Pattern.compile("(?m)^=== (.*) ===$|^ {5}(\\w+) +(\\d+)$");
  private static final Pattern PRODUCT = Pattern.compile(" \\* ");

  private final Family family;
  private final String statistics;
  private final Map<Resource, Long> used = new EnumMap<>(Resource.class);
  private long srams;
  private long sramsInRam;
  private long multipliers;
  private long multipliersInDsps;

  private FpgaReport(Family family, Hierarchy design, String statistics) {
    this.family = family;
    this.statistics = statistics;
    Map<String, Map<String, Long>> cells = cellsByModule(statistics);
    design
        .counts()
        .forEach(
            (module, times) ->
                add(module, design.text(module), cells.getOrDefault(module, Map.of()), times));
  }

  public static FpgaReport of(Rtl rtl, Family family) {
    try (Workspace work = new Workspace()) {
      work.addRtl(rtl);
      work.yosys(family.target() + ".ys", rtl.top());
      return new FpgaReport(family, new Hierarchy(rtl), work.read("cells.txt"));
    }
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

  private static Map<String, Map<String, Long>> cellsByModule(String statistics) {
    Map<String, Map<String, Long>> modules = new HashMap<>();
    Map<String, Long> cells = new HashMap<>();
    for (Matcher line = STATISTIC.matcher(statistics); line.find(); ) {
      if (line.group(1) == null) {
        cells.put(line.group(2), Long.parseLong(line.group(3)));
      } else {
        cells = new HashMap<>();
        modules.put(line.group(1), cells);
      }
    }
    return modules;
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
