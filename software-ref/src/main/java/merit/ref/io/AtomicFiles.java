package merit.ref.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** Writes files so that they appear whole or not at all. */
public final class AtomicFiles {
  /** Writes a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFiles() {}

  public static void writeString(Path file, String text) {
    write(file, out -> out.write(text.getBytes(UTF_8)));
  }

  /**
   * Creates or replaces a file, and any missing directories above it. A replaced file keeps its
   * permissions, and a symbolic link is followed.
   */
  public static void write(Path file, Content content) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A device or a pipe, such as /dev/stdout, must not be renamed over.
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
          content.writeTo(out);
        }
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /** Fails now, before any long work, if {@link #write} plainly would fail later. */
  public static void requireWritable(Path file) {
    Path existing = file.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (Files.isDirectory(file)) {
      throw FileErrors.cannotWrite(file, new IOException("it is a directory"));
    } else if (!Files.exists(file) && !Files.isDirectory(existing)) {
      throw FileErrors.cannotWrite(file, new IOException(existing + " is not a directory"));
    } else if (!Files.isWritable(existing)) {
      throw FileErrors.cannotWrite(file, new AccessDeniedException(existing.toString()));
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    if (target.getParent() != null && !Files.isDirectory(target.getParent())) {
      Files.createDirectories(target.getParent());
    }
    // Not createTempFile: its files are private, whatever the umask.
    Path partial =
        target.resolveSibling(".merit-%x.part".formatted(ThreadLocalRandom.current().nextLong()));
    partial.toFile().deleteOnExit();
    try {
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(partial, CREATE_NEW))) {
        content.writeTo(out);
      }
      PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
      if (old != null && Files.exists(target)) {
        Files.setPosixFilePermissions(partial, old.readAttributes().permissions());
      }
      Files.move(partial, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
