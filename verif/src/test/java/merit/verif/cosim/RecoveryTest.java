package merit.verif.cosim;

import static merit.ref.contract.Registers.Status.ABORTED;
import static merit.ref.contract.Registers.Status.DONE;
import static merit.ref.contract.Registers.Status.READ_ERROR;
import static merit.ref.contract.Registers.Status.REFUSED_WRITE;
import static merit.ref.contract.Registers.Status.RESET;
import static merit.ref.contract.Registers.Status.WRITE_ERROR;
import static merit.ref.contract.Registers.Status.WRONG_BUILD;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.verif.check.Benches;
import merit.verif.sim.AddressRange;
import merit.verif.sim.BusError;
import merit.verif.sim.ControlBus.Write;
import merit.verif.sim.MemoryModel;
import merit.verif.sim.Response;
import merit.verif.sim.RunPlan;
import merit.verif.sim.Simulator;
import merit.verif.sim.Traffic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs that end badly, at many moments and under jitter. The bench checks the bus rules throughout,
 * and that nothing is in flight at the interrupt. Another kernel follows each, and must be right.
 */
@ParameterizedClass
@MethodSource("builds")
class RecoveryTest {
  private static final int TRIALS = Integer.getInteger("recovery.trials", 48);
  private static final int QUIET_CYCLES = 200;
  private static final Map<BuildConfig, List<CompiledKernel>> KERNELS = new HashMap<>();

  @Parameter BuildConfig build;

  private List<CompiledKernel> kernels;
  private CoSimulation rtl;
  private Device device;
  private Simulator simulator;
  private SplittableRandom random;

  /** A loaded kernel, with the cycles and the traffic of a clean run of it. */
  private record Trial(int number, Victim victim, long cycles, Traffic traffic) {}

  static List<BuildConfig> builds() {
    return List.of(Benches.SMALL, Benches.ODD);
  }

  @BeforeEach
  void powerOn() {
    kernels =
        KERNELS.computeIfAbsent(
            build,
            unused ->
                List.of(
                    compile("conv", Map.of("C", 2L, "M", 3L, "H", 5L, "W", 9L)),
                    compile("threshold", Map.of("H", 9L, "W", 37L)),
                    compile("bilateral", Map.of("H", 3L, "W", 7L, "K", 3L))));
    rtl = Benches.open(build, MemoryModel.jitter());
    device = rtl.device();
    simulator = rtl.simulator();
    random = new SplittableRandom(build.taus());
  }

  @AfterEach
  void powerOff() {
    rtl.close();
  }

  @Test
  void anAbortStopsTheRun() {
    List<Set<Status>> endings = new ArrayList<>();
    forEachTrial(
        trial -> {
          trial.victim.start(moment(trial));
          device.command(Command.ABORT);
          trial.victim.awaitInterrupt();
          endings.add(device.status());
          if (device.status().equals(Set.of(DONE))) {
            trial.victim.assertOutputsAreRight();
          } else {
            assertStopped(DONE, ABORTED);
          }
        });
    assertThat(endings).filteredOn(s -> s.contains(ABORTED)).hasSizeGreaterThan(TRIALS / 2);
  }

  @Test
  void anAbortDoesNotWaitForTheKernel() {
    CompiledKernel longKernel = compile("conv", Map.of());
    Victim victim = Victim.load(rtl, longKernel, 1).start(3000);
    device.command(Command.ABORT);
    assertThat(victim.awaitInterrupt()).isLessThan(longKernel.predictedCycles() / 100);
    assertStopped(DONE, ABORTED);
  }

  @Test
  void aResetForgetsTheRunAndTheDescriptor() {
    forEachTrial(
        trial -> {
          trial.victim.start(moment(trial));
          simulator.reset(1 + random.nextInt(3));
          assertStopped(RESET);
          device.command(Command.START);
          assertStopped(DONE, WRONG_BUILD);
        });
  }

  @Test
  void aReadErrorStopsTheRun() {
    forEachTrial(
        trial -> {
          // A burst that waits takes in the next runs, so another run may have fewer.
          simulator.memory().failReads(error(trial, (trial.traffic.readBursts() + 1) / 2, "I"));
          trial.victim.start(0).awaitInterrupt();
          assertStopped(DONE, READ_ERROR);
          simulator.memory().failReads(BusError.NONE);
        });
  }

  @Test
  void aWriteErrorStopsTheRun() {
    forEachTrial(
        trial -> {
          // How lines group into bursts depends on timing, so late errors go by address.
          simulator.memory().failWrites(error(trial, 1, "O"));
          trial.victim.start(0).awaitInterrupt();
          assertStopped(DONE, WRITE_ERROR);
          simulator.memory().failWrites(BusError.NONE);
        });
  }

  @Test
  void writesDuringARunAreRefusedAndChangeNothing() {
    forEachTrial(
        trial -> {
          // A long run, so that the writes fall inside it whatever the jitter.
          simulator.setMemoryModel(new MemoryModel.Ideal(400), trial.number);
          trial.victim.start(random.nextInt(300));
          for (Write write : meddling(trial.victim.compiled().descriptor())) {
            assertThat(simulator.registers().tryWrite(write)).isEqualTo(Response.SLVERR);
          }
          trial.victim.awaitInterrupt();
          assertStopped(DONE, REFUSED_WRITE);
          trial.victim.assertOutputsAreRight();

          simulator.setMemoryModel(MemoryModel.jitter(), trial.number);
          trial.victim.start(0).awaitInterrupt();
          assertStopped(DONE);
          trial.victim.assertOutputsAreRight();
        });
  }

  @Test
  void aDescriptorWriteIsTakenOnlyOnceTheRunIsOver() {
    forEachTrial(
        trial -> {
          Write write = meddling(trial.victim.compiled().descriptor()).get(2 + trial.number % 8);
          trial.victim.start(moment(trial));
          for (long tries = 0; simulator.registers().tryWrite(write) != Response.OKAY; tries++) {
            assertThat(tries).isLessThan(10 * trial.cycles);
          }
          assertThat(device.status()).contains(DONE).isSubsetOf(DONE, REFUSED_WRITE);
          trial.victim.assertOutputsAreRight();
        });
  }

  @Test
  void aDescriptorForAnotherBuildIsRefused() {
    List<BuildConfig.Builder> others =
        List.of(
            build.toBuilder().taus(build.taus() + 1),
            build.toBuilder().lanes(8),
            build.toBuilder().accBits(24),
            build.toBuilder().axiBits(256),
            build.toBuilder().sram(BuildConfig.Sram.DUAL),
            build.toBuilder().read0Words(2 * build.readWords(0)),
            build.toBuilder().read1Words(2 * build.readWords(1)),
            build.toBuilder().psumWords(build.psumWords() + 4));
    for (BuildConfig.Builder other : others) {
      Victim.load(rtl, KernelCompiler.compile(kernels.get(1).kernel(), other.build()), 1);
      assertStartIsRefused();
      assertRunsCorrectly(kernels.get(0));
    }
    for (int bit = 0; bit < Integer.SIZE; bit++) {
      simulator.registers().write(Registers.DESCRIPTOR, Signature.of(build) ^ (1 << bit));
      assertStartIsRefused();
    }
    assertRunsCorrectly(kernels.get(2));
    device.command(Command.CLEAR);
    assertStartIsRefused();
  }

  private void forEachTrial(Consumer<Trial> disturb) {
    for (int number = 0; number < TRIALS; number++) {
      simulator.setMemoryModel(MemoryModel.jitter(), random.nextLong());
      Victim victim = Victim.load(rtl, kernels.get(number % kernels.size()), random.nextLong());
      Traffic before = simulator.memory().traffic();
      long cycles = victim.start(0).awaitInterrupt();
      disturb.accept(new Trial(number, victim, cycles, simulator.memory().traffic().since(before)));
      assertRunsCorrectly(kernels.get(random.nextInt(kernels.size())));
    }
  }

  /** Each of the first cycles, and then anywhere up to just past the end. */
  private long moment(Trial trial) {
    return trial.number < 12 ? trial.number : random.nextLong(trial.cycles + 10);
  }

  /** SLVERR on one of the first bursts, or DECERR at one element of a tensor. */
  private BusError error(Trial trial, long bursts, String tensor) {
    if (random.nextInt(3) == 0) {
      return BusError.onBurst(1 + random.nextLong(bursts));
    }
    // Each kernel's output has at least as many elements as its input I.
    int element = random.nextInt(trial.victim.inputs().get("I").data().length);
    return BusError.inRange(
        new AddressRange(trial.victim.placement().of(tensor) + 2L * element, 2));
  }

  private List<Write> meddling(Descriptor descriptor) {
    List<Write> writes = new ArrayList<>();
    writes.add(new Write(Register.CONTROL.address(), Command.CLEAR.mask()));
    writes.add(new Write(Register.CONTROL.address(), Command.START.mask()));
    descriptor.bindings().forEach(binding -> writes.add(new Write(binding.address(), 0)));
    for (int n = 0; n < 16; n++) {
      Descriptor.Word word = descriptor.words().get(random.nextInt(descriptor.words().size()));
      writes.add(new Write(word.address(), ~word.value()));
    }
    return writes;
  }

  private void assertStartIsRefused() {
    Traffic before = simulator.memory().traffic();
    device.command(Command.START);
    assertStopped(DONE, WRONG_BUILD);
    assertThat(simulator.memory().traffic()).isEqualTo(before);
  }

  private void assertStopped(Status... status) {
    Traffic before = simulator.memory().traffic();
    boolean interrupt = simulator.run(RunPlan.forCycles(QUIET_CYCLES)).interrupt();
    assertThat(device.status()).containsExactlyInAnyOrder(status);
    assertThat(interrupt).isEqualTo(Set.of(status).contains(DONE));
    assertThat(simulator.memory().traffic()).isEqualTo(before);
  }

  private void assertRunsCorrectly(CompiledKernel compiled) {
    long seed = random.nextLong();
    Kernel kernel = compiled.kernel();
    var result = rtl.run(compiled, Victim.inputs(kernel, seed), Placement.random(kernel, seed));
    assertThat(result.comparison()).hasToString("match");
  }

  private CompiledKernel compile(String example, Map<String, Long> params) {
    Path file = Path.of(System.getProperty("merit.root"), "examples", example + ".merit");
    return KernelCompiler.compile(KernelParser.parse(file, params), build);
  }
}
