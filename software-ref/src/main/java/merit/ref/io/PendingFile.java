package merit.ref.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import merit.ref.ToolException;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A file that is written aside and takes its name only on {@link #commit}. Closing it or ending the
 * JVM before then leaves the old file. A replaced file keeps its permissions, and a symbolic link
 * is followed.
 */
public final class PendingFile implements AutoCloseable {
  // Guarded by the class's lock, so Ctrl-C waits for a commit and then forbids another.
  private static final Set<Path> FOLDERS = new HashSet<>();
  private static boolean exiting;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(PendingFile::discardAll));
  }

  private final Path name;
  private final Path target;

  /** A folder, since a writer may put working files beside its output. */
  private final @Nullable Path folder;

  /** Makes any missing directories above the file. */
  public PendingFile(Path file) {
    AtomicFiles.requireWritable(file);
    name = file;
    try {
      // A device or a pipe, such as /dev/stdout, must not be renamed over.
      boolean special = Files.exists(file) && !Files.isRegularFile(file);
      target = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
      folder = special ? null : newFolder(target.resolveSibling(""));
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /** Where to write. */
  public Path path() {
    return folder == null ? target : folder.resolve("new");
  }

  public void commit() {
    commit(List.of(this), List.of());
  }

  /** Deletes the obsolete files and renames the new ones in order, with no exit in between. */
  static synchronized void commit(List<PendingFile> files, List<Path> obsolete) {
    requireRunning();
    for (Path file : obsolete) {
      try {
        Files.deleteIfExists(file);
      } catch (IOException e) {
        throw FileErrors.cannotWrite(file, e);
      }
    }
    files.stream().filter(file -> file.folder != null).forEach(PendingFile::rename);
  }

  private void rename() {
    try {
      PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
      if (old != null && Files.exists(target)) {
        Files.setPosixFilePermissions(path(), old.readAttributes().permissions());
      }
      Files.move(path(), target, ATOMIC_MOVE);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(name, e);
    }
  }

  @Override
  public void close() {
    if (folder != null) {
      discard(folder);
    }
  }

  private static synchronized Path newFolder(Path parent) throws IOException {
    requireRunning();
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    Path folder = Files.createTempDirectory(parent, ".merit-part-");
    FOLDERS.add(folder);
    return folder;
  }

  private static synchronized void discard(Path folder) {
    FileUtils.deleteQuietly(folder.toFile());
    FOLDERS.remove(folder);
  }

  private static synchronized void discardAll() {
    exiting = true;
    List.copyOf(FOLDERS).forEach(PendingFile::discard);
  }

  private static void requireRunning() {
    if (exiting) {
      throw new ToolException("interrupted");
    }
  }
}
