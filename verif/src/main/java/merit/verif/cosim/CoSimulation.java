package merit.verif.cosim;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.compiler.network.Figures;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.golden.Warning;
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

    /** Operations per cycle, over the most 8-bit MACs that the build can do in one. */
    public double macUtilization() {
      return utilization() / compiled.descriptor().build().terms();
    }

    /** Operations per ALU and cycle. */
    public double utilization() {
      double slots = (double) measurement.cycles() * compiled.descriptor().build().alus();
      return (double) compiled.kernel().operations() / slots;
    }

    /** The counts of a report, which add up over the kernels of a network. */
    public Map<String, Long> counts() {
      Map<String, Long> counts = new LinkedHashMap<>();
      counts.put(Figures.CYCLES, measurement.cycles());
      counts.put("dramReadBytes", measurement.readBytes());
      counts.put("dramWriteBytes", measurement.writeBytes());
      counts.put("predictedCycles", compiled.predictedCycles());
      counts.put("descriptorBytes", (long) compiled.descriptor().bytes());
      counts.put(Figures.MISMATCHES, comparison.mismatches());
      measurement.splitByKey().forEach((key, cycles) -> counts.put("tauCycles." + key, cycles));
      return counts;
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
    return KernelCompiler.compile(kernel, build, traits(memory));
  }

  /** What the compiler is told of a memory. It takes jitter for the paper's DRAM. */
  public static MemoryTraits traits(MemoryModel memory) {
    MemoryTraits traits = MemoryTraits.PAPER;
    if (memory instanceof MemoryModel.Ideal) {
      traits = MemoryTraits.ideal(0);
    } else if (memory instanceof MemoryModel.Ddr3 ddr3) {
      traits = MemoryTraits.ddr3(ddr3.channelBits(), ddr3.channels());
    }
    return traits.behind(memory.extraLatency(), memory.outstanding());
  }

  public Result run(Kernel kernel, Map<String, Tensor> inputs) {
    return run(compile(kernel, build, memory), inputs, Placement.aligned(kernel));
  }

  /** A hang or a broken bus rule throws {@link ToolException}; a mismatch is in the result. */
  public Result run(CompiledKernel compiled, Map<String, Tensor> inputs, Placement placement) {
    Kernel kernel = compiled.kernel();
    write(kernel, inputs, placement);
    // Outputs start as the memory's noise, so a missing store and a stray one both show.
    Result result = runAndCompare(compiled, inputs, placement);
    result.outputs().replaceAll((name, tensor) -> StoredElements.only(kernel, name, tensor));
    return result;
  }

  /** Runs on what the memory holds. Elements that are never stored are given as they were. */
  public Result runInPlace(CompiledKernel compiled, Placement placement) {
    return runAndCompare(compiled, read(compiled.kernel().inputs(), placement), placement);
  }

  /** Makes later runs read the counters about this many times, for a timeline. */
  public void sampleTimeline(int samples) {
    timelineSamples = samples;
  }

  public BuildConfig build() {
    return build;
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

  /** Puts the inputs into memory, each in its declared type. */
  public void write(Kernel kernel, Map<String, Tensor> inputs, Placement placement) {
    for (TensorDecl input : kernel.inputs()) {
      if (inputs.containsKey(input.name())) {
        simulator.memory().write(placement.of(input.name()), input.from(inputs));
      }
    }
  }

  /** What the memory holds now at the place of each output. */
  public Map<String, Tensor> read(Kernel kernel, Placement placement) {
    return read(kernel.outputs(), placement);
  }

  private Map<String, Tensor> read(List<TensorDecl> declared, Placement placement) {
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (TensorDecl tensor : declared) {
      long address = placement.of(tensor.name());
      tensors.put(tensor.name(), simulator.memory().read(address, tensor.shape(), tensor.type()));
    }
    return tensors;
  }

  private Result runAndCompare(
      CompiledKernel compiled, Map<String, Tensor> inputs, Placement placement) {
    Kernel kernel = compiled.kernel();
    GoldenResult golden =
        GoldenModel.runInto(kernel, build.accBits(), inputs, read(kernel, placement));
    Measurement measurement = device.run(compiled, placement::of, timelineSamples);
    Map<String, Tensor> outputs = read(kernel, placement);
    Comparison comparison = Comparison.of(outputs, golden.outputs());
    return new Result(compiled, outputs, golden.warnings(), measurement, comparison);
  }
}
