package merit.verif.cosim;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.golden.Warning;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;
import merit.sim.model.BuiltModel;
import merit.verif.sim.MemoryModel;
import merit.verif.sim.Simulator;

/** Runs kernels on the RTL of one build, and compares each with the golden model. */
public final class CoSimulation implements AutoCloseable {
  /**
   * One run.
   *
   * @param outputs what the RTL stored; elements that the kernel never stores are 0
   * @param warnings the golden model's notes on values that wrapped or saturated
   */
  public record Result(
      CompiledKernel compiled,
      Map<String, Tensor> outputs,
      List<Warning> warnings,
      Measurement measurement,
      Comparison comparison) {

    /** Operations per ALU and cycle. */
    public double utilization() {
      double slots = (double) measurement.cycles() * compiled.descriptor().build().alus();
      return (double) compiled.kernel().operations() / slots;
    }
  }

  private final BuildConfig build;
  private final MemoryModel memory;
  private final Simulator simulator;
  private final Device device;
  private int timelineSamples;

  /** Builds the model if the cache lacks it. The seed decides jitter and power-on contents. */
  public CoSimulation(BuildConfig build, MemoryModel memory, long seed) {
    this(build, Models.build(build, Models.fast(build)), memory, seed);
  }

  public CoSimulation(BuildConfig build, BuiltModel model, MemoryModel memory, long seed) {
    this.build = build;
    this.memory = memory;
    simulator = new Simulator(model, memory, seed);
    device = new Device(simulator, build);
  }

  /** Compiles a kernel for a build, tuned for the memory that it will run with. */
  public static CompiledKernel compile(Kernel kernel, BuildConfig build, MemoryModel memory) {
    MemoryTraits traits = MemoryTraits.PAPER;
    if (memory instanceof MemoryModel.Ideal ideal) {
      traits = MemoryTraits.ideal(ideal.extraLatency());
    } else if (memory instanceof MemoryModel.Ddr3 ddr3) {
      traits = MemoryTraits.ddr3(ddr3.channelBits(), ddr3.channels());
    }
    return KernelCompiler.compile(kernel, build, traits);
  }

  public Result run(Kernel kernel, Map<String, Tensor> inputs) {
    return run(compile(kernel, build, memory), inputs, Placement.aligned(kernel));
  }

  /** A hang or a broken bus rule throws {@link ToolException}; a mismatch is in the result. */
  public Result run(CompiledKernel compiled, Map<String, Tensor> inputs, Placement placement) {
    Kernel kernel = compiled.kernel();
    inputs.forEach((name, tensor) -> simulator.memory().write(placement.of(name), tensor.data()));
    // Outputs start as the memory's noise, so a missing store and a stray one both show.
    GoldenResult golden =
        GoldenModel.runInto(kernel, build.accBits(), inputs, read(kernel, placement));
    Measurement measurement = device.run(compiled, placement::of, timelineSamples);
    Map<String, Tensor> outputs = read(kernel, placement);
    Comparison comparison = Comparison.of(outputs, golden.outputs());
    if (!storesEverything(kernel)) {
      clearUnstored(outputs, golden, GoldenModel.run(kernel, build.accBits(), inputs));
    }
    return new Result(compiled, outputs, golden.warnings(), measurement, comparison);
  }

  /** Makes later runs read the counters about this many times, for a timeline. */
  public void sampleTimeline(int samples) {
    timelineSamples = samples;
  }

  public Simulator simulator() {
    return simulator;
  }

  public Device device() {
    return device;
  }

  @Override
  public void close() {
    simulator.close();
  }

  /** What the memory holds now at the place of each output. */
  public Map<String, Tensor> read(Kernel kernel, Placement placement) {
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (TensorDecl output : kernel.outputs()) {
      short[] data = simulator.memory().readShorts(placement.of(output.name()), output.elements());
      tensors.put(output.name(), new Tensor(output.shape(), data));
    }
    return tensors;
  }

  /** No element is stored twice, so counting is enough. */
  private static boolean storesEverything(Kernel kernel) {
    long stored = 0;
    for (Access store : kernel.stores()) {
      stored +=
          IntStream.range(0, kernel.indices().size())
              .filter(index -> store.flatStride(index) != 0)
              .mapToLong(kernel::extent)
              .reduce(1, (a, b) -> a * b);
    }
    return stored == kernel.outputs().stream().mapToLong(TensorDecl::elements).sum();
  }

  /** An element is unstored where the golden model's result depends on what was there before. */
  private static void clearUnstored(
      Map<String, Tensor> outputs, GoldenResult onNoise, GoldenResult onZeros) {
    outputs.forEach(
        (name, tensor) -> {
          short[] noise = onNoise.output(name).data();
          short[] zeros = onZeros.output(name).data();
          for (int at = 0; at < noise.length; at++) {
            tensor.data()[at] = noise[at] == zeros[at] ? tensor.data()[at] : 0;
          }
        });
  }
}
