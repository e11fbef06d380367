package merit.synth.targets;

import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import merit.gen.Generator;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Preset;
import merit.synth.area.Quantity;
import merit.synth.asic.AsicFlow;
import merit.synth.asic.AsicReport;
import merit.synth.asic.SramTiming;
import merit.synth.fpga.Family;
import merit.synth.fpga.FpgaReport;
import merit.synth.liberty.Library;

/**
 * Measures presets against their budgets, and exits with 1 if one is missed. Arguments: presets.
 */
public final class PresetTargets {
  private static final int PAPER_BUFFERS_KB = 4 * (16 + 8 + 5);

  /** For programs, the descriptor, the command list and results, which the paper does not count. */
  private static final int CONTROL_KB = 8;

  private final Checks checks = new Checks();
  private final AsicFlow flow = new AsicFlow(Library.osu(), SramTiming.DEFAULT, true);

  private PresetTargets() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    PresetTargets targets = new PresetTargets();
    for (String name : args) {
      targets.measure(Preset.valueOf(name.toUpperCase(Locale.ROOT)));
    }
    System.exit(targets.checks.allMet() ? 0 : 1);
  }

  private void measure(Preset preset) {
    BuildConfig build = preset.build();
    System.out.printf("%n%s: %s%n", preset, build.flags());
    switch (preset) {
      case PAPER -> cells(build, 1_350_000, PAPER_BUFFERS_KB + CONTROL_KB);
      case EDGE256 -> checks.path(cells(build, 2200.0 * build.macs(), 320));
      case EDGE1024 -> checks.path(cells(build, 1500.0 * build.macs(), 640));
      case FPGA64 -> fpga(build, 16_600, 90, 100);
      case FPGA256 -> fpga(build, 42_500, 220, 280);
    }
  }

  private AsicReport cells(BuildConfig build, double gates, double sramKb) {
    AsicReport report = AsicReport.withPlainGates(Generator.generate(build), flow);
    System.out.print(report.text());
    checks.atMost("gates by stock Yosys", (double) report.plainGates().orElseThrow(), gates);
    checks.atMost("KB of SRAM", (double) report.total().sramBits() / Quantity.BITS_A_KB, sramKb);
    return report;
  }

  private void fpga(BuildConfig build, int luts, int dsps, int blockRams) {
    FpgaReport report = FpgaReport.of(Generator.generate(build), Family.XILINX);
    System.out.print(report.text());
    ToDoubleFunction<String> used =
        key -> ((Number) Objects.requireNonNull(report.figures().get(key))).doubleValue();
    checks.atMost(
        "LUTs, with those used as RAM",
        used.applyAsDouble("luts") + used.applyAsDouble("ramLuts"),
        luts);
    checks.atMost("DSPs", used.applyAsDouble("dsps"), dsps);
    checks.atMost("block RAMs", used.applyAsDouble("blockRams"), blockRams);
  }
}
