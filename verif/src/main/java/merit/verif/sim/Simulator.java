package merit.verif.sim;

import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import merit.ref.io.PendingFile;
import merit.sim.model.BuildCache;
import merit.sim.model.BuiltModel;
import merit.sim.model.SimProcess;
import merit.sim.model.SimulationFailure;
import merit.sim.model.Sources;
import merit.sim.model.VerilatorBuilder;
import merit.sim.model.VerilatorOptions;
import org.jspecify.annotations.Nullable;

/**
 * A running simulation of the top module, with a memory on its AXI master port and a host on its
 * control port. One child process serves any number of kernels, for one thread at a time.
 *
 * <p>A failed check throws {@link SimulationFailure}. After the watchdog of a run, registers can
 * still be read. After any other, the clock runs again only after a reset or a restart.
 */
public final class Simulator implements AutoCloseable {
  private static final Sources BENCH =
      Sources.of(
          Simulator.class,
          "axi_slave.cpp",
          "axi_slave.h",
          "bench.cpp",
          "bench.h",
          "control_port.h",
          "ddr3.h",
          "ddr3_channel.h",
          "ddr3_queue.h",
          "ddr3_timing.cpp",
          "memory.h",
          "merit_bench.cpp",
          "merit_bench.h",
          "pins.h",
          "server_main.cpp",
          "simple_timing.cpp",
          "tape.h",
          "timing.h",
          "watch.h");

  private final SimProcess process;
  private final int busBytes;
  private @Nullable PendingFile wave;

  /** A builder of models for this bench, in the standard cache. */
  public static VerilatorBuilder builder(VerilatorOptions options) {
    return builder(BuildCache.standard(), options);
  }

  public static VerilatorBuilder builder(BuildCache cache, VerilatorOptions options) {
    return new VerilatorBuilder(cache, BENCH, options);
  }

  /** Starts a model that {@link #builder} made, as {@link #restart} leaves it. */
  public Simulator(BuiltModel model, MemoryModel memory, long seed) {
    process = new SimProcess(model);
    try {
      busBytes = restart(memory, seed, false);
    } catch (RuntimeException e) {
      process.close();
      throw e;
    }
  }

  /**
   * Powers on afresh and resets: new random contents in registers, SRAMs and memory, no ranges, no
   * injected errors and no wave. What follows depends on the seed alone, not on earlier runs. A
   * coverage build keeps its counts, and with them its register and SRAM contents.
   */
  public void restart(MemoryModel memory, long seed) {
    restart(memory, seed, false);
  }

  private int restart(MemoryModel memory, long seed, boolean record) {
    finishWave();
    long[] words = encode(memory).add(seed).add(record ? 1 : 0).build().toArray();
    return (int) process.call(Command.RESTART, words).words().get();
  }

  /** Holds the reset, in mid-run too. Transfers in flight are dropped; memory keeps its data. */
  public void reset(int cycles) {
    if (cycles < 1) {
      throw new IllegalArgumentException("a reset takes at least one cycle, not " + cycles);
    }
    process.call(Command.RESET, cycles);
  }

  /** Changes the timing alone. The master port must be idle. */
  public void setMemoryModel(MemoryModel memory, long seed) {
    process.call(Command.SET_MEMORY_MODEL, encode(memory).add(seed).build().toArray());
  }

  public SimulatedMemory memory() {
    return new SimulatedMemory(process);
  }

  public ControlBus registers() {
    return new ControlBus(process);
  }

  /** The width of the master port's data. */
  public int busBytes() {
    return busBytes;
  }

  @SuppressWarnings("EnumOrdinal") // The server numbers them alike.
  public RunResult run(RunPlan plan) {
    var words = LongStream.builder().add(plan.cycles()).add(plan.until().ordinal());
    words.add(plan.watchdog()).add(plan.pollEvery());
    plan.polled().forEach(words::add);
    LongBuffer reply = process.call(Command.RUN, words.build().toArray()).words();
    boolean interrupt = reply.get() != 0;
    long cycles = reply.get();
    long kernelsEnded = reply.get();
    var samples = new ArrayList<RunResult.Sample>();
    while (reply.hasRemaining()) {
      long cycle = reply.get();
      var values = new ArrayList<Integer>();
      while (values.size() < plan.polled().size()) {
        values.add((int) reply.get());
      }
      samples.add(new RunResult.Sample(cycle, List.copyOf(values)));
    }
    return new RunResult(interrupt, cycles, kernelsEnded, List.copyOf(samples));
  }

  /** The listener hears the cycles so far, about once a second during a run. */
  public void onProgress(LongConsumer listener) {
    process.onProgress(listener);
  }

  /** Records an FST file, which appears at the next restart or the close. Needs a wave build. */
  public void recordWave(Path file) {
    finishWave();
    PendingFile pending = new PendingFile(file);
    try {
      process.call(Command.OPEN_WAVE, pending.path());
    } catch (RuntimeException e) {
      pending.close();
      throw e;
    }
    wave = pending;
  }

  /** A simulator that has died leaves half a wave, which is dropped. */
  private void finishWave() {
    try (PendingFile pending = wave) {
      wave = null;
      if (pending != null && process.isAlive()) {
        process.call(Command.CLOSE_WAVE);
        pending.commit();
      }
    }
  }

  /** Writes the line counts of all runs so far, for {@code verilator_coverage}. */
  public void writeCoverage(Path file) {
    process.call(Command.WRITE_COVERAGE, file);
  }

  /**
   * Times a workload with the bench, then runs it again to record the design's inputs, and times
   * their replay on the bare model. The workload must not restart the simulator.
   */
  public HarnessCost measure(MemoryModel memory, long seed, Consumer<Simulator> workload) {
    restart(memory, seed);
    workload.accept(this);
    LongBuffer withBench = process.call(Command.BENCH_TIME).words();
    restart(memory, seed, true);
    workload.accept(this);
    long bareNanos = process.call(Command.REPLAY).words().get();
    restart(memory, seed);
    return new HarnessCost(withBench.get(), withBench.get(), bareNanos);
  }

  /** The fields of {@code MemoryOptions} in {@code timing.h}. */
  private static LongStream.Builder encode(MemoryModel memory) {
    var words = LongStream.builder();
    if (memory instanceof MemoryModel.Ddr3 ddr3) {
      words.add(2).add(ddr3.extraLatency()).add(ddr3.channelBits()).add(ddr3.channels());
    } else {
      words
          .add(memory instanceof MemoryModel.Ideal ? 0 : 1)
          .add(memory.extraLatency())
          .add(0)
          .add(0);
    }
    return words.add(memory.outstanding());
  }

  /** Finishes the wave file, if there is one, and ends the process. */
  @Override
  public void close() {
    try (process) {
      finishWave();
    }
  }
}
