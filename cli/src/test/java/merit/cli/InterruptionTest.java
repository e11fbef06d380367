package merit.cli;

import static merit.cli.Invocation.example;
import static merit.cli.LauncherTest.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import merit.sim.model.BuildCache;
import merit.sim.tool.Tool;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real {@code merit} processes that are stopped or race. The order lets them share one build. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(600)
class InterruptionTest {
  @TempDir static Path home;
  static Installation merit;

  @TempDir Path work;
  private final Set<ProcessHandle> started = new HashSet<>();

  /** A cache with no model, which borrows what does not depend on the design. */
  @BeforeAll
  static void install() throws IOException {
    merit = Installation.at(home);
    Files.createDirectory(home.resolve("tmp"));
    for (String kind : List.of("headers", "objects", "runtime")) {
      Path links = Files.createDirectories(home.resolve("the cache").resolve(kind));
      File[] entries = BuildCache.standard().root().resolve(kind).toFile().listFiles();
      for (File entry : entries == null ? new File[0] : entries) {
        Files.createSymbolicLink(links.resolve(entry.getName()), entry.toPath());
      }
    }
  }

  /** JUnit would warn of each link that it removes. */
  @AfterAll
  static void removeTheCache() throws IOException {
    PathUtils.deleteDirectory(home.resolve("the cache"));
  }

  @BeforeEach
  void leaveAnOldWave() throws IOException {
    Files.writeString(work.resolve("a.fst"), "old");
  }

  @AfterEach
  void stopWhatIsLeft() throws InterruptedException {
    started.forEach(ProcessHandle::destroyForcibly);
    awaitAllEnded();
  }

  @Test
  @Order(0)
  void ctrlCEndsTheCompilers() throws Exception {
    Process run = run("gemm", "a");
    await(run, () -> has(run, "cc1plus"));
    signal(run, "INT");
    assertThat(work.toFile().list()).containsExactly("a.fst");
  }

  @Test
  @Order(1)
  void aKilledBuildLeavesACacheThatTwoRunsCanShare() throws Exception {
    Process killed = run("gemm", "a");
    await(killed, () -> has(killed, "cc1plus"));
    killed.destroyForcibly().waitFor();
    stopWhatIsLeft();
    assertThat(home.resolve("the cache/models")).isEmptyDirectory();

    for (Process run : List.of(run("gemm", "a"), run("threshold", "new/b"))) {
      assertThat(outcome(run)).contains("match: the RTL equals").endsWith("status 0");
    }
    assertThat(home.resolve("the cache/models").toFile().list()).hasSize(1);
    assertThat(work.toFile().list()).containsExactlyInAnyOrder("a.fst", "a.json", "new");
    // Only a finished FST file has its signal count in the header.
    for (String wave : List.of("a.fst", "new/b.fst")) {
      assertThat(ByteBuffer.wrap(Files.readAllBytes(work.resolve(wave))).getLong(49)).isPositive();
    }
  }

  @Test
  @Order(2)
  void ctrlCEndsTheSimulatorAndLeavesNoPartOfAFile() throws Exception {
    Process run = run("conv", "a");
    await(run, () -> has(run, "merit-sim") && waveHasBegun());
    signal(run, "INT");
    assertThat(work.toFile().list()).containsExactly("a.fst");
    assertThat(work.resolve("a.fst")).hasContent("old");
  }

  @Test
  @Order(3)
  void evenAKillEndsTheSimulator() throws Exception {
    Process run = run("conv", "a");
    await(run, () -> has(run, "merit-sim") && waveHasBegun());
    signal(run, "KILL");
    assertThat(work.resolve("a.fst")).hasContent("old");
  }

  private Process run(String example, String name) throws IOException {
    String options =
        "--taus=1 --lanes=4 --acc-bits=16 --axi-bits=64 --wave=%s.fst --report=%<s.json";
    Process run =
        merit.start(
            work,
            Map.of(
                "MERIT_CACHE",
                home.resolve("the cache").toString(),
                "MERIT_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + home.resolve("tmp")),
            Stream.concat(
                    Stream.of("run", example(example).toString()),
                    Stream.of(options.formatted(name).split(" ")))
                .toArray(String[]::new));
    started.add(run.toHandle());
    return run;
  }

  /** Signals the JVM alone, which is harder on it than a terminal that signals the children too. */
  private void signal(Process run, String signal) throws InterruptedException {
    new Tool("sh", "dash").run(work, List.of("-c", "kill -" + signal + " " + run.pid()));
    assertThat(run.waitFor()).isGreaterThan(128);
    awaitAllEnded();
  }

  private boolean has(Process run, String program) {
    List<ProcessHandle> children = run.descendants().toList();
    started.addAll(children);
    return children.stream().anyMatch(c -> c.info().command().orElse("").endsWith(program));
  }

  private boolean waveHasBegun() {
    return Stream.of(work.toFile().listFiles(File::isDirectory))
        .anyMatch(folder -> folder.list().length > 0);
  }

  private static void await(Process run, BooleanSupplier moment) throws Exception {
    while (!moment.getAsBoolean()) {
      if (!run.isAlive()) {
        throw new AssertionError("the run ended too soon: " + outcome(run));
      }
      Thread.sleep(100);
    }
  }

  /** A process that has ended but was not reaped has no command. */
  private void awaitAllEnded() throws InterruptedException {
    Predicate<ProcessHandle> runs = process -> process.info().command().isPresent();
    for (int tries = 0; tries < 200 && started.stream().anyMatch(runs); tries++) {
      Thread.sleep(50);
    }
    assertThat(started).noneMatch(runs);
  }
}
