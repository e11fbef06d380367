package merit.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.synth.Structure;
import merit.synth.SynthesisReport;
import merit.synth.area.Technology;
import merit.synth.asic.AsicFlow;
import merit.synth.asic.AsicReport;
import merit.synth.asic.SramTiming;
import merit.synth.fpga.Family;
import merit.synth.fpga.FpgaReport;
import merit.synth.liberty.Library;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "synth", description = "Synthesize a build, and report area, timing and power.")
final class SynthCommand extends Subcommand {
  private static final int FORMAT_VERSION = 1;

  @Option(
      names = "--target",
      paramLabel = "asic|xilinx|ecp5",
      description = "Standard cells (the default), or an FPGA family.")
  private Technology target = Technology.ASIC;

  @Option(
      names = "--liberty",
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "The standard cells, gzipped or not (default: OSU 0.18 um, or else generic ones).")
  private List<Path> liberty = List.of();

  @Option(
      names = "--sram-access",
      paramLabel = "NS",
      description = "An SRAM's time from clock to data (default 1.5).")
  private @Nullable Double sramAccess;

  @Option(
      names = "--sram-setup",
      paramLabel = "NS",
      description = "An SRAM's setup time (default 0.5).")
  private @Nullable Double sramSetup;

  @Option(names = "--no-clock-gating", description = "Give every enable a multiplexer instead.")
  private boolean noClockGating;

  @Option(
      names = "--no-plain-gates",
      description = "Skip the count by stock Yosys, which takes over half of the time.")
  private boolean noPlainGates;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the figures as JSON.")
  private @Nullable Path report;

  @Option(
      names = "-o",
      paramLabel = "DIR",
      description = "Write the netlist and its longest paths, or an FPGA's cells by module.")
  private @Nullable Path directory;

  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    BuildConfig build = buildOptions.build();
    Function<Rtl, SynthesisReport> flow = flow();
    if (report != null) {
      if (Report.isPage(report)) {
        throw new BadInputException("merit synth writes its --report as JSON only: " + report);
      }
      AtomicFiles.requireWritable(report);
    }
    if (directory != null) {
      AtomicFiles.requireWritable(directory.resolve("netlist.v"));
    }
    err().println("synthesizing " + build.flags() + "; this takes minutes");
    Rtl rtl = Generator.generate(build);
    Structure.of(rtl).require();
    SynthesisReport result = flow.apply(rtl);
    out().print(result.text());
    out().println("No latch, no combinational loop, no combinational path from input to output.");
    save(build, result);
    return ExitStatus.DONE;
  }

  private Function<Rtl, SynthesisReport> flow() {
    if (target == Technology.ASIC) {
      SramTiming srams =
          new SramTiming(
              Objects.requireNonNullElse(sramAccess, SramTiming.DEFAULT.access()),
              Objects.requireNonNullElse(sramSetup, SramTiming.DEFAULT.setup()));
      Library library = liberty.isEmpty() ? Library.standard() : Library.read(liberty);
      if (library.isGeneric()) {
        err()
            .println(
                "the OSU cells are not installed, so this uses generic cells of no real process");
      }
      AsicFlow flow = new AsicFlow(library, srams, !noClockGating);
      return rtl -> noPlainGates ? AsicReport.of(rtl, flow) : AsicReport.withPlainGates(rtl, flow);
    }
    if (!liberty.isEmpty()
        || sramAccess != null
        || sramSetup != null
        || noClockGating
        || noPlainGates) {
      throw new BadInputException(
          "--liberty, --sram-access, --sram-setup, --no-clock-gating and --no-plain-gates need --target asic");
    }
    return rtl -> FpgaReport.of(rtl, Family.valueOf(target.name()));
  }

  private void save(BuildConfig build, SynthesisReport result) {
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    Path folder = directory;
    if (folder != null) {
      result
          .files()
          .forEach((name, text) -> files.put(folder.resolve(name), AtomicFiles.text(text)));
    }
    if (report != null) {
      Map<String, Object> figures = new LinkedHashMap<>();
      figures.put("formatVersion", FORMAT_VERSION);
      figures.put("target", target.toString());
      figures.put("build", build.flags());
      figures.putAll(result.figures());
      files.put(report, Report.json(figures));
    }
    AtomicFiles.writeAll(files, List.of());
  }
}
