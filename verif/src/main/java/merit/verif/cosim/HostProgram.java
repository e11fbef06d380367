package merit.verif.cosim;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ConfigFile;
import merit.sim.model.VerilatorBuilder;
import merit.verif.sim.Simulator;

/** Links a C program with the driver and the Verilated RTL of a {@code merit generate} folder. */
public final class HostProgram {
  private HostProgram() {}

  /** The sources may include {@code merit_bench.h} and any header in the generated folder. */
  public static void link(Path generated, List<Path> sources, Path executable) {
    BuildConfig build = ConfigFile.read(generated.resolve("config.json"));
    VerilatorBuilder builder = Simulator.builder(Models.checked(build));
    List<Path> files = new ArrayList<>(sources);
    files.add(generated.resolve("merit_driver.c"));
    builder.linkProgram(builder.build(generated), files, executable.toAbsolutePath());
  }

  /** The arguments are the executable, the generated folder and the C sources. */
  public static void main(String[] args) {
    link(Path.of(args[1]), Arrays.stream(args).skip(2).map(Path::of).toList(), Path.of(args[0]));
  }
}
