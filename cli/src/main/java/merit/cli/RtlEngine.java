package merit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Figures;
import merit.compiler.network.NetworkEngine;
import merit.compiler.network.plan.NetworkPlan;
import merit.onnx.Network;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.io.AtomicFiles;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;
import merit.sim.model.BuiltModel;
import merit.sim.model.VerilatorOptions.Feature;
import merit.verif.cosim.CheckedEngine;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Comparison;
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
  public Result run(Pipeline file, Map<String, Tensor> inputs) {
    return file.isKernel() ? runKernel(file.nests().get(0), inputs) : runPlan(file, inputs);
  }

  /** The outputs are compared with those of the nests as they are written. */
  private Result runPlan(Pipeline file, Map<String, Tensor> inputs) {
    NetworkPlan plan = new Planning(build, memory, context.err()).of(file);
    Dataflow flow = plan.flow();
    NetworkEngine rtl = new RtlNetworkEngine(simulation(), plan, step -> watch(plan, step));
    for (int number = 0; number < file.inputs().size(); number++) {
      rtl.write(flow.inputs().get(number), file.inputs().get(number).from(inputs));
    }
    // An element that is never stored is 0 in the saved file.
    flow.outputs().forEach(o -> rtl.write(o, Tensor.zeros(List.of(o.elements()), o.type())));
    LayerTable table = new LayerTable(flow, repeatable(rtl::run), 1, build);
    Map<String, Tensor> outputs = new LinkedHashMap<>();
    for (TensorDecl output : file.outputs()) {
      outputs.put(
          output.name(), rtl.read(flow.outputs().get(outputs.size())).reshaped(output.shape()));
    }
    GoldenResult golden = GoldenModel.run(file, build.accBits(), inputs);
    Comparison comparison = Comparison.of(outputs, golden.outputs());
    Map<String, Object> figures = table.entries();
    String mismatch = table.total().mismatch();
    if (mismatch.isEmpty() && !comparison.matches()) {
      mismatch = comparison.toString();
      figures.put(Figures.MISMATCHES, comparison.mismatches());
    }
    figures.put("memoryBytes", rtl.memoryBytes());
    // Nests that became one kernel have fewer points than they have as written.
    figures.put("operations", file.operations());
    double utilization =
        (double) file.operations() / table.total().count(Figures.CYCLES) / build.alus();
    figures.put("utilization", utilization);
    figures.put("macUtilization", utilization / build.terms());
    List<String> summary = new ArrayList<>(table.lines());
    summary.add(verdict(mismatch.isEmpty()));
    return new Result(
        outputs,
        golden.warnings(),
        summary,
        figures,
        mismatch.isEmpty() ? "" : mismatch + repeatHint(),
        List.of());
  }

  private Result runKernel(Kernel kernel, Map<String, Tensor> inputs) {
    CompiledKernel compiled = CoSimulation.compile(kernel, build, memory);
    CoSimulation rtl = simulation();
    rtl.sampleTimeline(context.wantsPage() ? TIMELINE_SAMPLES : 0);
    watch(compiled.predictedCycles());
    CoSimulation.Result run =
        repeatable(() -> rtl.run(compiled, inputs, Placement.aligned(kernel)));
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
    NetworkPlan plan = new Planning(build, memory, context.err()).of(network);
    return CheckedEngine.of(simulation(), plan, step -> watch(plan, step));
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

  private <T> T repeatable(Supplier<T> run) {
    try {
      return run.get();
    } catch (ToolException e) {
      throw new ToolException(e.getMessage() + repeatHint(), e);
    }
  }

  private static String verdict(boolean matches) {
    return matches ? "match: the RTL equals the golden model" : "MISMATCH";
  }

  private String repeatHint() {
    return "\nrepeat it with: " + context.command();
  }

  private void watch(NetworkPlan plan, int step) {
    if (step == 0) {
      watch(plan.predictedCycles());
    }
  }

  /** Shows the progress of a run that is about to start, if it takes long. */
  private void watch(long predictedCycles) {
    lastProgress = System.nanoTime();
    simulation().simulator().onProgress(cycles -> progress(cycles, predictedCycles));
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
    lines.add(verdict(run.comparison().matches()));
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
