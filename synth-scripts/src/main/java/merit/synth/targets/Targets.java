package merit.synth.targets;

import java.util.Locale;
import merit.gen.Generator;
import merit.ref.contract.BuildConfig;
import merit.synth.asic.AsicFlow;
import merit.synth.asic.AsicReport;
import merit.synth.asic.Crossbar;
import merit.synth.asic.SramTiming;
import merit.synth.fpga.Family;
import merit.synth.fpga.FpgaReport;
import merit.synth.liberty.Library;
import merit.synth.netlist.Netlist;

/** Measures the design against its synthesis targets, and exits with 1 if one is missed. */
public final class Targets {
  private static final double MAX_GATES = 1_310_000;
  private static final double MAX_GROWTH = 1.05;
  private static final double MAX_OF_CROSSBAR = 0.30;
  private static final double MAX_OF_MACS = 0.40;

  private final Library library = Library.osu();
  private final AsicFlow flow = new AsicFlow(library, SramTiming.DEFAULT, true);
  private final Checks checks = new Checks();

  private Targets() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Targets targets = new Targets();
    targets.measure();
    System.exit(targets.checks.allMet() ? 0 : 1);
  }

  private void measure() {
    AsicReport one = processor(1);
    AsicReport four = processor(4);
    AsicReport all = processor(32);
    checks.atMost("gates of 4 TAUs", (double) four.total().gates(), MAX_GATES);
    double early = (four.total().gates() - one.total().gates()) / 3.0;
    double late = (all.total().gates() - four.total().gates()) / 28.0;
    System.out.printf("a TAU adds %,.0f gates from 1 to 4, and %,.0f from 4 to 32%n", early, late);
    checks.atMost("the second over the first", late / early, MAX_GROWTH);
    networks(four.netlist());
    for (Family family : Family.values()) {
      fpga(family);
    }
  }

  private AsicReport processor(int taus) {
    BuildConfig build = build(taus);
    AsicReport report = AsicReport.of(Generator.generate(build), flow);
    System.out.printf("%n%s%n%s", build.flags(), report.text());
    checks.path(report);
    return report;
  }

  /** A MAC counts as its multiplier alone, which makes the second claim harder to meet. */
  private void networks(Netlist processor) {
    int lanes = BuildConfig.defaults().lanes();
    double butterfly = processor.gates("MeritButterfly" + lanes + "x16", library);
    double crossbar = flow.map(Crossbar.rtl(lanes, 16)).gates("Crossbar", library);
    double multipliers = lanes * processor.gates("MeritAlu_merit_multiplier0", library);
    System.out.printf(
        "gates: butterfly %,.0f, crossbar %,.0f, a TAU's multipliers %,.0f, its ALUs %,.0f%n",
        butterfly, crossbar, multipliers, lanes * processor.gates("MeritAlu", library));
    checks.atMost("butterfly over crossbar", butterfly / crossbar, MAX_OF_CROSSBAR);
    checks.atMost("two butterflies over the multipliers", 2 * butterfly / multipliers, MAX_OF_MACS);
  }

  private void fpga(Family family) {
    FpgaReport report = FpgaReport.of(Generator.generate(build(4)), family);
    System.out.printf("%n%s", report.text());
    checks.atMost("SRAMs and multipliers built from logic", (double) report.builtFromLogic(), 0);
  }

  private static BuildConfig build(int taus) {
    return BuildConfig.builder().taus(taus).accBits(16).build();
  }
}
