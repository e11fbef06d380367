package merit.verif.sim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static merit.sim.model.VerilatorOptions.Feature.ASSERTIONS;
import static merit.sim.model.VerilatorOptions.Feature.COVERAGE;
import static merit.sim.model.VerilatorOptions.Feature.WAVES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import merit.sim.model.VerilatorOptions;
import merit.sim.model.VerilatorOptions.Effort;
import merit.sim.tool.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildKindsTest {
  @TempDir Path folder;

  @Test
  void aWideBuildWithoutAssertionsIgnoresThem() {
    VerilatorOptions options = CopyEngine.OPTIONS.with(Effort.NONE).with(ASSERTIONS, false);
    try (var simulator = new Simulator(CopyEngine.build(options, 512), MemoryModel.ideal(), 1)) {
      for (MemoryModel model :
          List.of(MemoryModel.jitter(), MemoryModel.ddr3(), new MemoryModel.Ddr3(64, 8))) {
        simulator.restart(model, 2);
        CopyEngine.Fault.POISON.plant(simulator);
        assertCopies(simulator);
      }
      assertThatThrownBy(() -> simulator.recordWave(folder.resolve("a.fst")))
          .hasMessageContaining("without waves");
      assertThatThrownBy(() -> simulator.writeCoverage(folder.resolve("a.dat")))
          .hasMessageContaining("without coverage");
    }
  }

  @Test
  void aNarrowBuildWritesWavesAndAddsUpCoverage() throws IOException {
    VerilatorOptions options =
        CopyEngine.OPTIONS.with(Effort.NONE).with(WAVES, true).with(COVERAGE, true);
    Path wave = folder.resolve("my wave.fst");
    Path coverage = folder.resolve("coverage.dat");
    try (var simulator = new Simulator(CopyEngine.build(options, 64), MemoryModel.jitter(), 1)) {
      simulator.recordWave(folder.resolve("first.fst"));
      assertCopies(simulator);
      simulator.restart(new MemoryModel.Ddr3(64, 1), 2);
      assertThatThrownBy(() -> simulator.recordWave(folder.resolve("first.fst/a.fst")))
          .hasMessageContaining("cannot write");
      simulator.recordWave(wave);
      assertCopies(simulator);
      simulator.writeCoverage(coverage);
    }
    // A finished FST file has its end time and signal count in the header.
    var header = ByteBuffer.wrap(Files.readAllBytes(wave));
    assertThat(header.getLong(17) - header.getLong(9)).isGreaterThan(160 * 2500L);
    assertThat(header.getLong(49)).isGreaterThan(50);
    // Two TAUs counted 160 beats in each of two runs.
    assertThat(Files.readAllLines(coverage, ISO_8859_1))
        .anyMatch(line -> line.contains("Tau.sv") && line.endsWith("' 640"));
  }

  @Test
  void aCProgramDrivesTheSameBench() {
    Path source = CopyEngine.write(folder.resolve("my host.c"), CopyEngine.resource("copy_host.c"));
    Path program = folder.resolve("host");
    Simulator.builder(CopyEngine.OPTIONS)
        .linkProgram(CopyEngine.build(CopyEngine.OPTIONS, 128), List.of(source), program);
    var host = new Tool(program.toString(), "g++");
    assertThat(host.run(folder, List.of("ddr3"))).isEqualTo("copied by the design in 2 beats\n");
    assertThatThrownBy(() -> host.run(folder, List.of("flash"))).hasMessageContaining("'flash'");
  }

  @Test
  void theSimulatorDiesWithAKilledJvm() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process jvm =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), Endless.class.getName())
            .start();
    try (var output = jvm.inputReader(UTF_8)) {
      assertThat(output.readLine()).isEqualTo("running");
      ProcessHandle child = jvm.children().findFirst().orElseThrow();
      jvm.toHandle().destroyForcibly();
      // An orphan that nothing reaps stays listed, but it no longer has a command.
      for (int wait = 0; wait < 1000 && child.info().command().isPresent(); wait++) {
        TimeUnit.MILLISECONDS.sleep(10);
      }
      assertThat(child.info().command()).isEmpty();
    } finally {
      jvm.destroyForcibly();
    }
  }

  /** A JVM whose simulator runs for ever. */
  static final class Endless {
    private Endless() {}

    public static void main(String[] args) {
      try (Simulator simulator = CopyEngine.open(MemoryModel.ideal())) {
        simulator.onProgress(cycles -> System.out.println("running"));
        simulator.run(RunPlan.forCycles(Long.MAX_VALUE));
      }
    }
  }

  private static void assertCopies(Simulator simulator) {
    byte[] data = CopyEngine.prepare(simulator, 20, 8);
    CopyEngine.run(simulator);
    assertThat(simulator.memory().readBytes(CopyEngine.TARGET, data.length)).isEqualTo(data);
  }
}
