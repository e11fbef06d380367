package merit.sim.model;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import merit.ref.ToolException;
import merit.sim.tool.Scratch;

/**
 * Folders of build products, named by content. An entry appears by one rename when it is complete,
 * so a killed build leaves none. A lock makes concurrent runs wait for one build.
 */
public record BuildCache(Path root) {
  private static final long LOCK_POLL_MILLIS = 50;

  // A file lock belongs to the whole process, so threads take turns here first.
  private static final Map<Path, Object> TURNS = new ConcurrentHashMap<>();

  /** Fills the empty folder of a new entry. */
  interface Builder {
    void fill(Path folder) throws IOException;
  }

  public BuildCache {
    root = root.toAbsolutePath().normalize();
  }

  /** {@code $MERIT_CACHE}, else {@code merit} in the XDG cache directory. */
  public static BuildCache standard() {
    return from(System.getenv());
  }

  static BuildCache from(Map<String, String> environment) {
    String own = environment.getOrDefault("MERIT_CACHE", "");
    if (!own.isEmpty()) {
      return new BuildCache(Path.of(own));
    }
    Path xdg = Path.of(environment.getOrDefault("XDG_CACHE_HOME", ""));
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    return new BuildCache((xdg.isAbsolute() ? xdg : Path.of(home, ".cache")).resolve("merit"));
  }

  Path entry(String kind, String digest, Builder builder) {
    Path entry = root.resolve(kind).resolve(digest);
    if (Files.isDirectory(entry)) {
      return entry;
    }
    try {
      Path locks = Files.createDirectories(root.resolve("locks")).toRealPath();
      Path lockFile = locks.resolve(kind + "-" + digest);
      synchronized (TURNS.computeIfAbsent(lockFile, unused -> new Object())) {
        try (FileChannel lock = FileChannel.open(lockFile, CREATE, WRITE)) {
          // Polled, since the kernel sees false deadlocks between processes with several threads.
          while (lock.tryLock() == null) {
            Thread.sleep(LOCK_POLL_MILLIS);
          }
          if (!Files.isDirectory(entry)) {
            Files.createDirectories(root.resolve(kind));
            publish(entry, builder);
          }
        }
      }
      return entry;
    } catch (IOException e) {
      throw unusable(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ToolException("interrupted while waiting for another build", e);
    }
  }

  /** The entry that {@link #remember} stored under this digest, if it still exists. */
  Optional<Path> recall(String digest) {
    Path note = root.resolve("keys").resolve(digest);
    try {
      return Files.exists(note)
          ? Optional.of(root.resolve(Files.readString(note)))
              .filter(entry -> !entry.equals(root) && Files.isDirectory(entry))
          : Optional.empty();
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  void remember(String digest, Path entry) {
    try (Scratch scratch = scratch()) {
      Path note = scratch.path().resolve(digest);
      Files.writeString(note, root.relativize(entry).toString());
      Files.move(note, Files.createDirectories(root.resolve("keys")).resolve(digest), ATOMIC_MOVE);
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  private void publish(Path entry, Builder builder) throws IOException {
    try (Scratch scratch = scratch()) {
      Path folder = Files.createDirectory(scratch.path().resolve("entry"));
      builder.fill(folder);
      Files.move(folder, entry, ATOMIC_MOVE);
    }
  }

  private Scratch scratch() throws IOException {
    return Scratch.in(root.resolve("unfinished"));
  }

  private ToolException unusable(IOException e) {
    return new ToolException(
        "cannot use the build cache " + root + " (" + e + "). MERIT_CACHE names another folder.",
        e);
  }
}
