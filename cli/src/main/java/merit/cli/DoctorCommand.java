package merit.cli;

import java.util.List;
import java.util.function.Supplier;
import merit.gpu.OpenClDevice;
import merit.ref.ToolException;
import merit.sim.model.BuildCache;
import merit.sim.model.VerilatorBuilder;
import merit.sim.tool.Supported;
import merit.synth.liberty.Library;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description = "List the outside tools, their versions, and what to do about them.",
    footer = "The exit status is 1 if the RTL cannot be simulated.")
final class DoctorCommand extends Subcommand {
  private static final List<Supported> SIMULATION =
      List.of(Supported.VERILATOR, Supported.CXX, Supported.MAKE);

  @Override
  public Integer call() {
    row("java", "everything", () -> System.getProperty("java.version"));
    boolean simulates = true;
    for (Supported tool : Supported.values()) {
      boolean usable = row(tool.tool().program(), tool.purpose(), () -> version(tool));
      simulates &= usable || !SIMULATION.contains(tool);
    }
    if (simulates) {
      row("waves", "--wave", () -> String.join(" ", VerilatorBuilder.requireWaveLibraries()));
    }
    row("cells", "merit synth's figures as in the docs", DoctorCommand::cells);
    row("OpenCL", "--engine opencl", DoctorCommand::openCl);
    out().println("\nModels are cached in " + BuildCache.standard().root());
    return simulates ? ExitStatus.DONE : ExitStatus.FAILED;
  }

  private boolean row(String name, String purpose, Supplier<String> check) {
    try {
      out().printf("ok  %-10s %s%n", name, check.get());
      return true;
    } catch (ToolException e) {
      out().printf("NO  %-10s needed for %s%n", name, purpose);
      out().print(String.valueOf(e.getMessage()).indent(15));
      return false;
    }
  }

  private static String version(Supported tool) {
    String version = tool.version();
    return version.isEmpty()
        ? "of unknown version; " + tool.oldest() + " or later will do"
        : version;
  }

  private static String cells() {
    if (!Library.hasOsu()) {
      throw new ToolException(
          "The OSU cells are not installed, so merit synth uses generic ones.\n"
              + "Debian 12 has them as qflow-tech-osu018, and --liberty takes any others.");
    }
    return Library.osu().name();
  }

  private static String openCl() {
    try (OpenClDevice device = OpenClDevice.open()) {
      return device.name();
    }
  }
}
