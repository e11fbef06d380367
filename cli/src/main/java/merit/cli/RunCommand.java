package merit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.golden.Warning;
import merit.ref.io.AtomicFiles;
import merit.ref.kernel.Pipeline;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;
import merit.verif.report.Picture;
import merit.verif.report.RunPage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run a kernel or an ONNX model.")
final class RunCommand extends Subcommand {
  @Mixin private final KernelOptions source = new KernelOptions();
  @Mixin private final TensorOptions tensors = new TensorOptions();
  @Mixin private final OnnxOptions models = new OnnxOptions();
  @Mixin private final EngineOptions engines = new EngineOptions();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the figures as JSON, or to FILE.html as a page. May be repeated.")
  private List<Path> reportFiles = new ArrayList<>();

  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  private final List<Picture> pictures = new ArrayList<>();

  @Override
  public Integer call() {
    BuildConfig build = buildOptions.build();
    reportFiles.forEach(AtomicFiles::requireWritable);
    Engine.Context context =
        new Engine.Context(
            tensors.seed(), commandLine(), reportFiles.stream().anyMatch(Report::isPage), err());
    if (source.isModel()) {
      tensors.requireNoFolder();
      NetworkReport run =
          new ModelRun(Bindings.endingAt(source.model(), tensors.outputs()), models, out(), err())
              .run(tensors, () -> engines.open(build, context), build, pictures::add);
      return finish(build, report(build).putAll(run.entries()), run.mismatch());
    }
    models.requireUnused();
    Pipeline file = source.parse();
    Map<String, Path> outputFiles = tensors.outputFiles(file.outputs());
    Map<String, Tensor> inputs = tensors.readInputs(file.inputs(), out());

    Engine.Result result;
    try (Engine engine = engines.open(build, context)) {
      result = engine.run(file, inputs);
    }
    result.warnings().forEach(warning -> err().println(warning.message()));
    result.outputs().forEach((name, tensor) -> save(name, tensor, outputFiles.get(name)));
    result.summary().forEach(out()::println);
    inputs.forEach((name, tensor) -> pictures.add(Picture.of("Input " + name, tensor)));
    result.outputs().forEach((name, tensor) -> pictures.add(Picture.of("Output " + name, tensor)));
    return finish(
        build,
        report(build)
            .put("operations", file.operations())
            .put("warnings", result.warnings().stream().map(Warning::message).toList())
            .putAll(result.figures())
            .add(result.sections()),
        result.mismatch());
  }

  private int finish(BuildConfig build, Report report, String mismatch) {
    RunPage page = new RunPage(build, engines.memory());
    reportFiles.forEach(file -> report.write(file, page, commandLine(), pictures));
    if (!mismatch.isEmpty()) {
      err().println(mismatch);
      return ExitStatus.FAILED;
    }
    return ExitStatus.DONE;
  }

  private void save(String name, Tensor tensor, @Nullable Path file) {
    if (file != null) {
      TensorFiles.write(file, tensor);
    }
    IntSummaryStatistics values =
        IntStream.range(0, tensor.size()).map(tensor::at).summaryStatistics();
    out()
        .printf(
            "output %s%s: from %d to %d, %s%n",
            name,
            tensor.shape(),
            values.getMin(),
            values.getMax(),
            file == null ? "not saved" : "saved to " + file);
  }

  private Report report(BuildConfig build) {
    return new Report()
        .put("alus", build.alus())
        .put("macs", build.macs())
        .put("engine", engines.kind().name().toLowerCase(Locale.ROOT))
        .put("build", build.flags())
        .put("seed", tensors.seed());
  }
}
