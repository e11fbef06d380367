package merit.ref.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFilesTest {
  @TempDir Path directory;

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(directory.resolve("out"), "old");
    AtomicFiles.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> AtomicFiles.write(file, failing))
        .hasMessage(file + ": cannot write it: No space left on device");
    assertThat(file).hasContent("old");
    assertThat(directory.toFile().list()).containsExactly("out");
  }

  @Test
  void aNewFileHasOrdinaryPermissions() throws IOException {
    Path file = directory.resolve("new dir/out");
    AtomicFiles.writeString(file, "new");
    assertThat(Files.getPosixFilePermissions(file))
        .isEqualTo(Files.getPosixFilePermissions(Files.createFile(directory.resolve("plain"))));
  }

  @Test
  void aReplacedFileKeepsItsPermissionsAndItsLinks() throws IOException {
    Path file = Files.writeString(directory.resolve("out"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-----"));
    AtomicFiles.writeString(Files.createSymbolicLink(directory.resolve("link"), file), "new");
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rwxr-----");
  }

  @Test
  void anImpossibleTargetIsKnownBeforehand() throws IOException {
    Path file = Files.createFile(directory.resolve("out"));
    assertThatThrownBy(() -> AtomicFiles.requireWritable(directory))
        .hasMessageEndingWith("it is a directory");
    assertThatThrownBy(() -> AtomicFiles.requireWritable(file.resolve("below")))
        .hasMessageEndingWith("out is not a directory");
  }

  @Test
  void oneFailedFileOfSeveralLeavesThemAll(@TempDir Path several) throws IOException {
    Path first = Files.writeString(several.resolve("first"), "old");
    Path obsolete = Files.writeString(several.resolve("obsolete"), "old");
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    files.put(first, AtomicFiles.text("new"));
    files.put(
        several.resolve("second"),
        out -> {
          throw new IOException("the disk is full");
        });
    assertThatThrownBy(() -> AtomicFiles.writeAll(files, List.of(obsolete)))
        .hasMessageEndingWith("second: cannot write it: the disk is full");
    assertThat(first).hasContent("old");
    assertThat(several.toFile().list()).containsExactlyInAnyOrder("first", "obsolete");
  }
}
