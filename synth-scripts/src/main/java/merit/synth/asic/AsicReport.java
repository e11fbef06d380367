package merit.synth.asic;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.sim.tool.Supported;
import merit.synth.Hierarchy;
import merit.synth.SramShape;
import merit.synth.SynthesisReport;
import merit.synth.liberty.Library;
import merit.synth.netlist.Netlist;

/** A processor's area, critical path and power, split as in the paper's breakdown table. */
public final class AsicReport implements SynthesisReport {
  /** One row of the table. */
  public record Part(String name, long gates, long sramBits, double powerMw) {}

  private static final String TIMED_TAU = "^tau0/";

  private final AsicFlow flow;
  private final Netlist netlist;
  private final Timing timing;
  private final double referenceNs;
  private final List<Part> parts;
  private final Part total;
  private final OptionalLong plainGates;

  private AsicReport(AsicFlow flow, Rtl rtl, OptionalLong plainGates) {
    Supported.OPENSTA.require();
    int taus = Math.toIntExact(new Hierarchy(rtl).counts().getOrDefault(AsicFlow.TAU, 0L));
    this.plainGates = plainGates;
    this.flow = flow;
    netlist = flow.map(rtl);
    Map<String, String> groups = new LinkedHashMap<>();
    groups.put("compute", TIMED_TAU + "compute/");
    groups.put("read", TIMED_TAU + "read");
    groups.put("restOfTau", TIMED_TAU);
    groups.put("shared", "^(?!tau)");
    timing = flow.time(rtl, netlist, groups);
    Rtl reference = ReferenceMultiplier.rtl();
    referenceNs = flow.time(reference, flow.map(reference), Map.of()).nanoseconds();

    String prefix = Generator.DEFAULT_PREFIX;
    Part compute =
        part("Compute pipelines", taus, milliwatts("compute"), prefix + "ComputePipeline");
    Part read =
        part(
            "Read pipelines",
            taus,
            milliwatts("read"),
            prefix + "ReadPipeline0",
            prefix + "ReadPipeline1");
    double restPower = taus * milliwatts("restOfTau") + milliwatts("shared");
    total = part("Total", 1, compute.powerMw() + read.powerMw() + restPower, rtl.top());
    Part rest =
        new Part(
            "Write pipelines + misc.",
            total.gates() - compute.gates() - read.gates(),
            total.sramBits() - compute.sramBits() - read.sramBits(),
            restPower);
    parts = List.of(compute, read, rest);
  }

  /** Maps and times a whole processor. */
  public static AsicReport of(Rtl rtl, AsicFlow flow) {
    return new AsicReport(flow, rtl, OptionalLong.empty());
  }

  /** Also measures it as {@link PlainGates} does. */
  public static AsicReport withPlainGates(Rtl rtl, AsicFlow flow) {
    Supported.OPENSTA.require();
    return new AsicReport(flow, rtl, OptionalLong.of(PlainGates.of(rtl, flow.library())));
  }

  public OptionalLong plainGates() {
    return plainGates;
  }

  public Netlist netlist() {
    return netlist;
  }

  public Part total() {
    return total;
  }

  public Timing timing() {
    return timing;
  }

  /** The critical path of a bare registered 16 x 16 multiplier in the same flow. */
  public double referenceNs() {
    return referenceNs;
  }

  private double milliwatts(String group) {
    return 1000 * timing.watts().getOrDefault(group, 0.0);
  }

  private Part part(String name, int times, double powerMw, String... modules) {
    double gates = 0;
    long bits = 0;
    for (String module : modules) {
      gates += netlist.gates(module, flow.library());
      bits += count(module, type -> SramShape.parse(type).map(SramShape::bits).orElse(0L));
    }
    return new Part(name, Math.round(times * gates), times * bits, times * powerMw);
  }

  private long count(String module, ToLongFunction<String> each) {
    return netlist.cells(module).entrySet().stream()
        .mapToLong(cell -> cell.getValue() * each.applyAsLong(cell.getKey()))
        .sum();
  }

  private List<String> assumptions() {
    Stream<String> cells =
        flow.library().isGeneric()
            ? Stream.of(
                "The cells are MERIT's generic ones, of no real process: the figures compare builds,"
                    + " but not with those in the docs. --liberty takes real cells.")
            : Stream.empty();
    return Stream.concat(
            cells,
            Stream.of(
                "Gates are cell area over that of "
                    + flow.library().nand().name()
                    + ", without the SRAMs.",
                "There is no wire, no clock tree and no scan logic, in area, time or power.",
                flow.gatesClocks() ? clockGates() : "No clock is gated.",
                format(
                    "An SRAM takes %s ns from clock to data, and needs %s ns of setup.",
                    flow.srams().access(), flow.srams().setup()),
                format(
                    "Power is for the logic alone, at %.0f MHz. Every net toggles in %.0f %% of the cycles,"
                        + " and a gated clock runs in %.0f %%.",
                    1000 / timing.nanoseconds(),
                    100 * AsicFlow.ACTIVITY,
                    100 * AsicFlow.GATES_OPEN)))
        .toList();
  }

  private String clockGates() {
    return flow.library()
        .clockGate()
        .map(
            gate ->
                "Clock gates are %s cells%s. They are counted, and timed by their setup time."
                    .formatted(
                        gate.name(),
                        gate.test().map(pin -> ", with " + pin + " tied low").orElse("")))
        .orElse("Clock gates are OR cells. They are counted, and timed against 45 % of the cycle.");
  }

  @Override
  public String text() {
    StringBuilder text =
        new StringBuilder(
            format(
                "%-24s %11s %11s %10s\n",
                flow.library().name(), "gates", "SRAM bits", "power, mW"));
    for (Part part : Stream.concat(parts.stream(), Stream.of(total)).toList()) {
      text.append(
          format(
              "%-24s %,11d %,11d %,10.1f\n",
              part.name(), part.gates(), part.sramBits(), part.powerMw()));
    }
    plainGates.ifPresent(
        gates ->
            text.append(
                format(
                    "%-24s %,11d   no timing or clock gating, as peers are measured\n",
                    "Total by stock Yosys", gates)));
    text.append(
        format(
            "\nCritical path: %.2f ns, %.2f times a registered 16 x 16 multiplier (%.2f ns)\n",
            timing.nanoseconds(), timing.nanoseconds() / referenceNs, referenceNs));
    text.append("  from " + timing.from() + "\n  to   " + timing.to() + "\n\nAssumptions\n");
    assumptions().forEach(line -> text.append("  " + line + "\n"));
    return text.toString();
  }

  @Override
  public Map<String, Object> figures() {
    Library library = flow.library();
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("library", library.name());
    figures.put("clockGating", flow.gatesClocks());
    figures.put("gates", total.gates());
    plainGates.ifPresent(gates -> figures.put("plainGates", gates));
    figures.put(
        "flipFlops",
        count(
            netlist.top().name(),
            t -> library.cell(t).filter(c -> c.sequential() && !c.gatesClock()).stream().count()));
    figures.put("sramBits", total.sramBits());
    figures.put("criticalPathNs", timing.nanoseconds());
    figures.put("criticalPathFrom", timing.from());
    figures.put("criticalPathTo", timing.to());
    figures.put("multiplierPathNs", referenceNs);
    figures.put("powerMw", total.powerMw());
    figures.put("parts", parts);
    Map<String, Long> modules = new LinkedHashMap<>();
    netlist.circuits().keySet().forEach(m -> modules.put(m, Math.round(netlist.gates(m, library))));
    figures.put("moduleGates", modules);
    figures.put("assumptions", assumptions());
    return figures;
  }

  @Override
  public Map<String, String> files() {
    return Map.of("netlist.v", netlist.verilog(), "paths.txt", timing.paths());
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
