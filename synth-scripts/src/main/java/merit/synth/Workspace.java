package merit.synth;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.ref.io.Resources;
import merit.sim.tool.Tool;
import org.apache.commons.io.FileUtils;

/**
 * A temporary folder in which the tools run. Scripts name only files inside it, so no path of the
 * user's ever needs quoting.
 */
public final class Workspace implements AutoCloseable {

  private final Path path;
  private final Thread cleanUp;

  public Workspace() {
    try {
      path = Files.createTempDirectory("merit-synth");
    } catch (IOException e) {
      throw new ToolException("cannot make a temporary folder: " + e.getMessage(), e);
    }
    cleanUp = new Thread(() -> FileUtils.deleteQuietly(path.toFile()));
    Runtime.getRuntime().addShutdownHook(cleanUp);
  }

  /** One of the scripts in this package. */
  public static String script(String name) {
    return Resources.text(Workspace.class, name);
  }

  public void addScripts(String... names) {
    Stream.of(names).forEach(name -> write(name, script(name)));
  }

  /** Writes the SRAM wrappers to {@code srams.sv} and all other modules to {@code logic.sv}. */
  public void addRtl(Rtl rtl) {
    StringBuilder srams = new StringBuilder();
    StringBuilder logic = new StringBuilder();
    rtl.modules()
        .forEach((name, text) -> (SramShape.parse(name).isPresent() ? srams : logic).append(text));
    write("srams.sv", srams.toString());
    write("logic.sv", logic.toString());
  }

  public void write(String name, String text) {
    try {
      Files.writeString(path.resolve(name), text);
    } catch (IOException e) {
      throw new ToolException("cannot write " + path.resolve(name) + ": " + e.getMessage(), e);
    }
  }

  public String read(String name) {
    try {
      return Files.readString(path.resolve(name));
    } catch (IOException e) {
      throw new ToolException("a tool did not write " + name, e);
    }
  }

  public String run(Tool tool, String... arguments) {
    return tool.run(path, List.of(arguments));
  }

  /** Runs a script of this package, in which TOP stands for the top module. */
  public void yosys(String script, String top) {
    write(script, script(script).replaceAll("\\bTOP\\b", top));
    run(Tool.YOSYS, "-q", "-q", script);
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(cleanUp);
    FileUtils.deleteQuietly(path.toFile());
  }
}
