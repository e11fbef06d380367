package merit.verif.sim;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import merit.sim.model.BuiltModel;
import merit.sim.model.VerilatorOptions;
import merit.verif.sim.ControlBus.Write;
import org.apache.commons.io.IOUtils;

/** The host's view of {@code CopyEngine.sv}. */
final class CopyEngine {
  static final int SKIPPED_BYTES = 0x10;
  static final int READ_ONLY = 0x14;
  static final int SPARE = 0x18;
  static final int FAULT = 0x20;
  static final int START = 0x24;
  static final int ERRORS = 0x28;
  static final int INTERLEAVED = 0x2c;
  static final int CYCLES = 0x30;
  static final int BEATS_READ = 0x34;
  static final int BEATS_WRITTEN = 0x38;
  static final int UNRESET = 0x3c;
  static final int UNMAPPED = 0x40;

  static final long SOURCE = 0x10000;
  static final long TARGET = 0xf000_0000L;
  static final RunPlan TO_END = RunPlan.toInterrupt(2000, 100_000_000);
  static final VerilatorOptions OPTIONS = VerilatorOptions.of("CopyEngine").withBlock("Tau", 2);

  /** In the order of {@code fault_t}. */
  enum Fault {
    NONE,
    AR_DROPS,
    AR_CHANGES,
    AW_DROPS,
    AW_CHANGES,
    W_DROPS,
    W_CHANGES,
    NO_WLAST,
    EARLY_WLAST,
    WRAP_BURST,
    NARROW_BURST,
    EARLY_IRQ,
    VALID_IN_RESET,
    THROUGH_PATH,
    POISON,
    NEVER_READY,
    W_WAITS_FOR_AW,
    AW_WAITS_FOR_W,
    STRAY_B,
    STRAY_R,
    R_CHANGES,
    B_DROPS,
    EXOKAY,
    DEAF,
    B_IN_RESET,
    EXCLUSIVE,
    RESERVED_CACHE,
    PRIVILEGED;

    @SuppressWarnings("EnumOrdinal")
    void plant(Simulator simulator) {
      simulator.registers().write(FAULT, ordinal());
    }
  }

  private CopyEngine() {}

  static Simulator open(MemoryModel memory) {
    return new Simulator(build(OPTIONS, 128), memory, 1);
  }

  static BuiltModel build(VerilatorOptions options, int busBits) {
    String engine = "`define BUS_BITS " + busBits + "\n" + resource("CopyEngine.sv");
    String tau = resource("Tau.sv");
    return Simulator.builder(options)
        .build(
            engine + tau,
            folder -> {
              write(folder.resolve("CopyEngine.sv"), engine);
              write(folder.resolve("Tau.sv"), tau);
              write(folder.resolve("merit.f"), "Tau.sv\nCopyEngine.sv\n");
            });
  }

  static void configure(Simulator simulator, long source, long target, int bursts, int beats) {
    simulator
        .registers()
        .write(
            List.of(
                new Write(0, (int) source),
                new Write(4, (int) target),
                new Write(8, bursts),
                new Write(12, beats),
                new Write(SKIPPED_BYTES, 0),
                new Write(READ_ONLY, 0)));
  }

  /** Sets up a copy of random data from SOURCE to TARGET, and returns the data. */
  static byte[] prepare(Simulator simulator, int bursts, int beats) {
    byte[] data = new byte[bursts * beats * simulator.busBytes()];
    new Random(data.length).nextBytes(data);
    simulator.memory().write(SOURCE, data);
    configure(simulator, SOURCE, TARGET, bursts, beats);
    return data;
  }

  static RunResult run(Simulator simulator) {
    return run(simulator, TO_END);
  }

  static RunResult run(Simulator simulator, RunPlan plan) {
    simulator.registers().write(START, 1);
    return simulator.run(plan);
  }

  static String resource(String name) {
    try {
      return IOUtils.resourceToString("/merit/verif/sim/" + name, UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
