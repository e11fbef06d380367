package merit.sim.tool;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import merit.ref.ToolException;
import org.apache.commons.io.FileUtils;

/**
 * A temporary folder in which tools run, deleted on close or when the program is stopped. Scripts
 * name only files inside it, so no path of the user's ever needs quoting.
 */
public class ToolFolder implements AutoCloseable {
  private final Path path;
  private final Thread cleanUp;

  public ToolFolder(String prefix) {
    try {
      path = Files.createTempDirectory(prefix);
    } catch (IOException e) {
      throw new ToolException("cannot make a temporary folder: " + e.getMessage(), e);
    }
    cleanUp = new Thread(() -> FileUtils.deleteQuietly(path.toFile()));
    Runtime.getRuntime().addShutdownHook(cleanUp);
  }

  public final void write(String name, String text) {
    try {
      Files.writeString(path.resolve(name), text);
    } catch (IOException e) {
      throw new ToolException("cannot write " + path.resolve(name) + ": " + e.getMessage(), e);
    }
  }

  public final String read(String name) {
    try {
      return Files.readString(path.resolve(name));
    } catch (IOException e) {
      throw new ToolException("a tool did not write " + name, e);
    }
  }

  public final void delete(String name) {
    FileUtils.deleteQuietly(path.resolve(name).toFile());
  }

  public final String run(Tool tool, String... arguments) {
    return tool.run(path, List.of(arguments));
  }

  /** Runs a Yosys script. Its warnings are off, since they would bury an error. */
  public final void runYosys(String script) {
    Supported.YOSYS.require();
    write("script.ys", script);
    run(Tool.YOSYS, "-q", "-q", "script.ys");
  }

  @Override
  public final void close() {
    Runtime.getRuntime().removeShutdownHook(cleanUp);
    FileUtils.deleteQuietly(path.toFile());
  }
}
