package merit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import merit.compiler.CompiledKernel;
import merit.compiler.network.NetworkEngine;
import merit.onnx.Network;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;
import merit.sim.model.BuiltModel;
import merit.sim.model.VerilatorOptions.Feature;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Measurement;
import merit.verif.cosim.Models;
import merit.verif.cosim.Placement;
import merit.verif.cosim.RtlNetworkEngine;
import merit.verif.report.RunPage;
import merit.verif.sim.MemoryModel;
import org.jspecify.annotations.Nullable;

/** {@code --engine rtl}: the generated design in Verilator, checked against the golden model. */
final class RtlEngine implements Engine {
  private static final long PROGRESS_NANOS = 5_000_000_000L;
  private static final int TIMELINE_SAMPLES = 400;

  private final BuildConfig build;
  private final MemoryModel memory;
  private final @Nullable Path wave;
  private final Context context;
  private @Nullable CoSimulation simulation;
  private long lastProgress;

  RtlEngine(BuildConfig build, MemoryModel memory, @Nullable Path wave, Context context) {
    this.build = build;
    this.memory = memory;
    this.wave = wave;
    this.context = context;
    if (wave != null) {
      AtomicFiles.requireWritable(wave);
    }
  }

  @Override
  public Result run(Kernel kernel, Map<String, Tensor> inputs) {
    CompiledKernel compiled = CoSimulation.compile(kernel, build, memory);
    CoSimulation rtl = simulation();
    rtl.sampleTimeline(context.wantsPage() ? TIMELINE_SAMPLES : 0);
    watch(compiled);
    CoSimulation.Result run;
    try {
      run = rtl.run(compiled, inputs, Placement.aligned(kernel));
    } catch (ToolException e) {
      throw new ToolException(e.getMessage() + repeatHint(), e);
    }
    String mismatch = run.comparison().matches() ? "" : run.comparison() + repeatHint();
    return new Result(
        run.outputs(),
        run.warnings(),
        summary(run),
        figures(run),
        mismatch,
        context.wantsPage() ? new RunPage(build, memory).sectionsOf(run) : List.of());
  }

  @Override
  public NetworkEngine load(Network network) {
    Map<String, CompiledKernel> kernels =
        network.compile(kernel -> CoSimulation.compile(kernel, build, memory));
    return new RtlNetworkEngine(simulation(), kernels, this::watch);
  }

  @Override
  public void close() {
    if (simulation != null) {
      simulation.close();
    }
  }

  private CoSimulation simulation() {
    if (simulation == null) {
      BuiltModel model =
          Models.build(
              build,
              Models.fast(build).with(Feature.WAVES, wave != null),
              () ->
                  context.err().println("generating and compiling this build; it is then cached"));
      simulation = new CoSimulation(build, model, memory, context.seed());
      if (wave != null) {
        simulation.simulator().recordWave(wave);
      }
    }
    return simulation;
  }

  private String repeatHint() {
    return "\nrepeat it with: " + context.command();
  }

  /** Shows the progress of a kernel that is about to start, if it takes long. */
  private void watch(CompiledKernel compiled) {
    lastProgress = System.nanoTime();
    simulation().simulator().onProgress(cycles -> progress(cycles, compiled.predictedCycles()));
  }

  private void progress(long cycles, long predicted) {
    if (System.nanoTime() - lastProgress > PROGRESS_NANOS) {
      lastProgress = System.nanoTime();
      context.err().printf("%,d of about %,d cycles%n", cycles, predicted);
    }
  }

  private List<String> summary(CoSimulation.Result run) {
    Measurement measured = run.measurement();
    double all = (double) measured.cycles() * build.taus();
    List<String> lines = new ArrayList<>();
    lines.add(run.comparison().matches() ? "match: the RTL equals the golden model" : "MISMATCH");
    lines.add(
        "cycles %,d (predicted %,d)"
            .formatted(measured.cycles(), run.compiled().predictedCycles()));
    lines.add(
        "utilization %.3f: %,d operations on %d ALUs"
            .formatted(run.utilization(), run.compiled().kernel().operations(), build.alus()));
    if (build.isDense()) {
      lines.add("MAC utilization %.3f of %d a cycle".formatted(run.macUtilization(), build.macs()));
    }
    lines.add(
        "DRAM %,d bytes read, %,d written".formatted(measured.readBytes(), measured.writeBytes()));
    measured
        .split()
        .forEach(
            (use, cycles) ->
                lines.add("  %5.1f %%  %s".formatted(100.0 * cycles / all, use.label())));
    return lines;
  }

  private static Map<String, Object> figures(CoSimulation.Result run) {
    Map<String, Object> figures = Report.nested(run.counts());
    figures.put("utilization", run.utilization());
    figures.put("macUtilization", run.macUtilization());
    return figures;
  }
}
