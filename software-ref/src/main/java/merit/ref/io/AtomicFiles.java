package merit.ref.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes files so that they appear whole or not at all. */
public final class AtomicFiles {
  /** Writes a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFiles() {}

  public static Content text(String text) {
    return out -> out.write(text.getBytes(UTF_8));
  }

  public static void writeString(Path file, String text) {
    write(file, text(text));
  }

  /** Creates or replaces a file, as {@link PendingFile} does. */
  public static void write(Path file, Content content) {
    writeAll(Map.of(file, content), List.of());
  }

  /** Replaces and deletes nothing until every one of the files has been written. */
  public static void writeAll(Map<Path, Content> files, List<Path> obsolete) {
    files.keySet().forEach(AtomicFiles::requireWritable);
    List<PendingFile> written = new ArrayList<>();
    try {
      for (Map.Entry<Path, Content> file : files.entrySet()) {
        PendingFile pending = new PendingFile(file.getKey());
        written.add(pending);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(pending.path()))) {
          file.getValue().writeTo(out);
        } catch (IOException e) {
          throw FileErrors.cannotWrite(file.getKey(), e);
        }
      }
      PendingFile.commit(written, obsolete);
    } finally {
      written.forEach(PendingFile::close);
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
}
