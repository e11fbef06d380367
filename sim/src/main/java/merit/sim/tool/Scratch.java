package merit.sim.tool;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;

/** A working folder that is deleted on close, or a day later if its owner was killed. */
public record Scratch(Path path) implements AutoCloseable {
  private static final String PREFIX = "merit-build-";
  private static final Pattern SAFE_FOR_MAKE = Pattern.compile("[A-Za-z0-9_./-]+");
  private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

  public static Scratch in(Path parent) throws IOException {
    Files.createDirectories(parent);
    long limit = System.currentTimeMillis() - ABANDONED_AFTER.toMillis();
    File[] old =
        parent.toFile().listFiles(f -> f.getName().startsWith(PREFIX) && f.lastModified() < limit);
    for (File abandoned : old == null ? new File[0] : old) {
      FileUtils.deleteQuietly(abandoned);
    }
    return new Scratch(Files.createTempDirectory(parent, PREFIX));
  }

  /** Verilator's makefiles break on spaces and other special characters in a path. */
  public static Scratch forMake() throws IOException {
    Path temporary = Path.of(System.getProperty("java.io.tmpdir")).toRealPath();
    return in(SAFE_FOR_MAKE.matcher(temporary.toString()).matches() ? temporary : Path.of("/tmp"));
  }

  @Override
  public void close() {
    FileUtils.deleteQuietly(path.toFile());
  }
}
