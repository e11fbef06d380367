package merit.sim.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import merit.ref.ToolException;

/** An outside program, and the Debian packages that supply it. */
public record Tool(String program, String packages) {
  private static final String SIMULATION_PACKAGES = "verilator g++ make zlib1g-dev liblz4-dev";
  private static final int SHOWN_LINES = 40;
  private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();

  public static final Tool VERILATOR = new Tool("verilator", SIMULATION_PACKAGES);
  public static final Tool YOSYS = new Tool("yosys", "yosys");
  public static final Tool STA = new Tool("sta", "opensta");
  public static final Tool ICARUS = new Tool("iverilog", "iverilog");
  public static final Tool CXX = new Tool("g++", SIMULATION_PACKAGES);
  public static final Tool MAKE = new Tool("make", SIMULATION_PACKAGES);

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> RUNNING.forEach(Tool::kill)));
  }

  /** Runs the program without a shell and returns all it printed. Throws unless it succeeds. */
  public String run(Path directory, List<String> arguments) {
    require();
    var command = new ArrayList<>(List.of(program));
    command.addAll(arguments);
    var builder = new ProcessBuilder(command).directory(directory.toFile());
    // An outer make's options and job server are not meant for Verilator's.
    builder.environment().keySet().removeAll(List.of("MAKEFLAGS", "MFLAGS", "MAKELEVEL"));
    try {
      return finish(builder.redirectErrorStream(true).start());
    } catch (IOException e) {
      throw new ToolException("cannot run " + program + ": " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ToolException("interrupted while " + program + " ran", e);
    }
  }

  /** Throws, with the command that installs it, unless the program is on the PATH. */
  public void require() {
    if (Stream.of(System.getenv().getOrDefault("PATH", "").split(":", -1))
        .noneMatch(directory -> Files.isExecutable(Path.of(directory).resolve(program)))) {
      throw missing(program);
    }
  }

  public ToolException missing(String what) {
    return new ToolException(
        what + " is not installed. Install it with: sudo apt-get install -y " + packages);
  }

  private String finish(Process process) throws IOException, InterruptedException {
    RUNNING.add(process);
    try (var output = process.getInputStream()) {
      process.getOutputStream().close();
      String text = new String(output.readAllBytes(), UTF_8);
      int status = process.waitFor();
      if (status != 0) {
        String start = text.lines().limit(SHOWN_LINES).collect(Collectors.joining("\n"));
        throw new ToolException(program + " failed with exit status " + status + ":\n" + start);
      }
      return text;
    } finally {
      RUNNING.remove(process);
      kill(process);
    }
  }

  private static void kill(Process process) {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
