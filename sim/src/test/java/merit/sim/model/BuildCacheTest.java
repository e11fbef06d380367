package merit.sim.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import merit.ref.ToolException;
import merit.sim.tool.Jobs;
import merit.sim.tool.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildCacheTest {
  @TempDir Path folder;

  @Test
  void threadsShareOneBuild() {
    var cache = new BuildCache(folder);
    var builds = new AtomicInteger();
    BuildCache.Builder builder =
        entry -> {
          builds.incrementAndGet();
          Files.write(entry.resolve("file"), new byte[1 << 22]);
        };
    Runnable use =
        () -> assertThat(cache.entry("k", "d", builder).resolve("file")).hasSize(1 << 22);
    Jobs.runAll(Collections.nCopies(8, use));
    assertThat(builds).hasValue(1);
  }

  @Test
  void waitsForAnotherProcessAndTakesOverWhenItIsKilled() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Process other =
        new ProcessBuilder(java, "-cp", classPath, Stuck.class.getName(), folder.toString())
            .start();
    try (var output = other.inputReader(UTF_8)) {
      assertThat(output.readLine()).isEqualTo("building");
      var ours =
          CompletableFuture.supplyAsync(
              () ->
                  new BuildCache(folder)
                      .entry("k", "d", e -> Files.createFile(e.resolve("whole"))));
      assertThatThrownBy(() -> ours.get(200, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      other.destroyForcibly();
      assertThat(ours.get().toFile().list()).containsExactly("whole");
    } finally {
      other.destroyForcibly();
    }
  }

  /** A JVM that stops half-way through a build. */
  static final class Stuck {
    private Stuck() {}

    public static void main(String[] args) {
      new BuildCache(Path.of(args[0]))
          .entry(
              "k",
              "d",
              entry -> {
                Files.createFile(entry.resolve("half"));
                System.out.println("building");
                System.in.readAllBytes();
                throw new IOException("never finished");
              });
    }
  }

  @Test
  void forgetsAKeyWhoseEntryWasDeleted() throws IOException {
    var cache = new BuildCache(folder);
    Path entry = cache.entry("k", "d", empty -> {});
    cache.remember("key", entry);
    assertThat(cache.recall("key")).contains(entry);
    Files.delete(entry);
    assertThat(cache.recall("key")).isEmpty();
  }

  @Test
  void livesWhereTheEnvironmentSays() {
    assertThat(BuildCache.from(Map.of("MERIT_CACHE", "/a b", "XDG_CACHE_HOME", "/x")).root())
        .hasToString("/a b");
    assertThat(BuildCache.from(Map.of("XDG_CACHE_HOME", "/x")).root()).hasToString("/x/merit");
    assertThat(BuildCache.from(Map.of("XDG_CACHE_HOME", "", "HOME", "/h")).root())
        .hasToString("/h/.cache/merit");
  }

  @Test
  void namesTheRemedyForAnUnusableCacheOrAMissingTool() throws IOException {
    var cache = new BuildCache(Files.createFile(folder.resolve("file")));
    assertThatThrownBy(() -> cache.entry("k", "d", entry -> {}))
        .hasMessageContaining("MERIT_CACHE");
    assertThatThrownBy(() -> new Tool("merit-absent-tool", "some-package").run(folder, List.of()))
        .isInstanceOf(ToolException.class)
        .hasMessageEndingWith("sudo apt-get install -y some-package");
  }

  @Test
  void codeFromAnotherPlaceHasAnotherDigest() {
    assertThat(Digest.ofCode(Digest.class))
        .isEqualTo(Digest.ofCode(Tool.class))
        .isNotEqualTo(Digest.ofCode(BuildCacheTest.class));
  }
}
