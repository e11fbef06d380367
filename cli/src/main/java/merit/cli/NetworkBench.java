package merit.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.network.Figures;
import merit.compiler.network.Launch;
import merit.compiler.network.NetworkEngine;
import merit.compiler.network.plan.NetworkPlan;
import merit.onnx.NetworkRun;
import merit.onnx.model.OnnxModel;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.sim.model.BuiltModel;
import merit.sim.model.Journal;
import merit.verif.cosim.CheckedEngine;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Models;
import merit.verif.sim.MemoryModel;

/** The rows of {@code merit bench} that are whole 8-bit networks, each from one start command. */
final class NetworkBench {
  private static final long SEED = 1;
  private static final int FORMAT_VERSION = 1;

  /** A file of docs/test-models.md. A light one has no weights, and gets random ones. */
  record Model(String name, String file) {
    OnnxModel read(Path folder) {
      return file.startsWith("light_")
          ? OnnxModel.readWithRandomWeights(folder.resolve(file), SEED)
          : OnnxModel.read(folder.resolve(file));
    }
  }

  /** Its components are keys of {@code networks.json}. */
  record Result(
      String network,
      String build,
      long operations,
      long cycles,
      long predictedCycles,
      double macUtilization,
      long dramReadBytes,
      long dramWriteBytes,
      Map<String, Long> layerCycles) {}

  static final List<Model> MODELS =
      List.of(
          new Model("Network: ResNet-8", "mlperf-tiny-resnet8.onnx"),
          new Model("Network: person detector", "mlperf-tiny-vww-mobilenet.onnx"),
          new Model("Network: MobileNetV2", "mobilenetv2-12-int8.onnx"),
          new Model("Network: ResNet-50", "light_resnet50.onnx"));

  private final Path models;
  private final MemoryModel memory;
  private final Path directory;
  private final Journal journal;
  private final PrintWriter err;

  NetworkBench(Path models, MemoryModel memory, Path directory, PrintWriter err) {
    this.models = models;
    this.memory = memory;
    this.directory = directory;
    this.journal = new Journal(directory, memory.toString());
    this.err = err;
  }

  /** Writes {@code networks.json}, and gives a table. A mismatch throws {@link ToolException}. */
  String run(List<Model> chosen, List<BuildConfig> builds) {
    String layout = "%-29s %4s %13s %13s %6s %9s %9s %9s%n";
    StringBuilder table =
        new StringBuilder(
            layout.formatted(
                "network", "TAUs", "MACs", "cycles", "busy", "predicted", "MB read", "written"));
    List<Result> results = new ArrayList<>();
    for (Model model : chosen) {
      for (BuildConfig build : builds) {
        Result row = result(model, build);
        results.add(row);
        table.append(
            layout.formatted(
                row.network,
                build.taus(),
                "%,d".formatted(row.operations),
                "%,d".formatted(row.cycles),
                "%.3f".formatted(row.macUtilization),
                "%+.1f %%".formatted(100.0 * row.predictedCycles / row.cycles - 100),
                "%.2f".formatted(row.dramReadBytes / 1e6),
                "%.2f".formatted(row.dramWriteBytes / 1e6)));
      }
    }
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("formatVersion", FORMAT_VERSION);
    all.put("memory", memory.toString());
    all.put("rows", results);
    AtomicFiles.write(directory.resolve("networks.json"), Report.json(all));
    return table.toString();
  }

  /** A finished run is saved under a name made from all that decides its cycles. */
  private Result result(Model model, BuildConfig build) {
    OnnxOptions.Compiled compiled =
        OnnxOptions.inEightBits()
            .compile(
                model.read(models), List.of(), SEED, build, new PrintWriter(Writer.nullWriter()));
    NetworkPlan plan = new Planning(build, memory, err).of(compiled.network());
    BuiltModel design =
        Models.build(build, Models.fast(build), () -> err.println("building " + build));
    String identity =
        "%s %s %d %s"
            .formatted(
                design.folder().getFileName(),
                model,
                plan.predictedCycles(),
                Arrays.toString(plan.image().list().bytes()));
    return journal.recall(identity, Result.class, () -> simulate(model, compiled, plan, design));
  }

  private Result simulate(
      Model model, OnnxOptions.Compiled compiled, NetworkPlan plan, BuiltModel design) {
    err.printf("%s: about %,d cycles%n", model.name, plan.predictedCycles());
    try (CoSimulation rtl = new CoSimulation(plan.build(), design, memory, SEED)) {
      NetworkEngine engine = CheckedEngine.of(rtl, plan, step -> {});
      return summed(model, plan, NetworkRun.once(compiled.network(), compiled.data(), engine));
    }
  }

  private static Result summed(Model model, NetworkPlan plan, List<Figures> layers) {
    Figures total = layers.stream().reduce(Figures.NONE, Figures::plus);
    if (!total.mismatch().isEmpty()) {
      throw new ToolException(model.name + ": " + total.mismatch());
    }
    Map<String, Long> layerCycles = new LinkedHashMap<>();
    for (Launch launch : plan.flow().launches()) {
      layerCycles.put(launch.name(), layers.get(layerCycles.size()).count(Figures.CYCLES));
    }
    long cycles = total.count(Figures.CYCLES);
    return new Result(
        model.name,
        plan.build().flags(),
        plan.flow().operations(),
        cycles,
        plan.predictedCycles(),
        (double) plan.flow().operations() / cycles / plan.build().macs(),
        total.count("dramReadBytes"),
        total.count("dramWriteBytes"),
        layerCycles);
  }
}
