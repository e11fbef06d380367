package merit.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import merit.compiler.network.NetworkEngine;
import merit.onnx.Network;
import merit.onnx.NetworkRun;
import merit.onnx.layer.Reals;
import merit.onnx.model.OnnxModel;
import merit.ref.contract.BuildConfig;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;
import merit.verif.report.Picture;
import org.jspecify.annotations.Nullable;

/** {@code merit run} for an ONNX model. */
final class ModelRun {
  private static final int PROGRESS_SECONDS = 10;
  private static final int WHITE = 255;

  /** An output this short is printed whole. */
  private static final int SHOWN_VALUES = 16;

  private final OnnxModel model;
  private final OnnxOptions options;
  private final PrintWriter out;
  private final PrintWriter err;

  ModelRun(OnnxModel model, OnnxOptions options, PrintWriter out, PrintWriter err) {
    this.model = model;
    this.options = options;
    this.out = out;
    this.err = err;
  }

  NetworkReport run(
      TensorOptions tensors, Supplier<Engine> engines, BuildConfig build, Consumer<Picture> page) {
    OnnxOptions.Compiled compiled =
        options.compile(model, tensors.inputs(), tensors.seed(), build, out);
    Network network = compiled.network();
    int samples = compiled.data().size();
    Map<String, List<Integer>> shapes = new LinkedHashMap<>();
    network.outputs().forEach(port -> shapes.put(port.name(), port.shape(samples)));
    Map<String, Path> files = tensors.outputFiles(shapes);
    shapes.forEach((name, shape) -> options.scaling(model, name).channels(shape, shape.size()));

    NetworkRun run;
    try (Engine engine = engines.get()) {
      NetworkEngine loaded = engine.load(network);
      IntConsumer progress = new Progress(err, PROGRESS_SECONDS).of(samples, "samples");
      run = NetworkRun.of(network, compiled.data(), loaded, progress);
    }
    NetworkReport report = new NetworkReport(network, run, samples, build);
    report.print(out);
    run.outputs().forEach((name, tensor) -> save(name, tensor, files.get(name)));
    report.errors().forEach(out::println);
    report.warnings().forEach(err::println);
    compiled
        .data()
        .sample(0)
        .forEach((name, data) -> page.accept(Picture.of("Input " + name, data)));
    run.outputs().forEach((name, data) -> page.accept(Picture.of("Output " + name, data)));
    return report;
  }

  private void save(String name, FloatTensor tensor, @Nullable Path file) {
    Reals values = Reals.of(tensor.data());
    DoubleSummaryStatistics range = values.stream().summaryStatistics();
    if (file != null) {
      write(file, options.scaling(model, name).toFile(tensor));
    }
    out.printf(
        "output %s%s: %s, %s%n",
        name,
        tensor.shape(),
        values.size() <= SHOWN_VALUES
            ? values.stream().mapToObj("%.4f"::formatted).toList()
            : "from %.4g to %.4g".formatted(range.getMin(), range.getMax()),
        file == null ? "not saved" : "saved to " + file);
  }

  /** A PNG gets 8 bits, rounded and clipped. */
  private static void write(Path file, FloatTensor tensor) {
    float[] values = tensor.data();
    if (!TensorFiles.isPng(file)) {
      TensorFiles.write(file, tensor);
      return;
    }
    Tensor pixels = Tensor.zeros(tensor.shape());
    for (int at = 0; at < values.length; at++) {
      pixels.data()[at] = (short) Math.max(0, Math.min(WHITE, Math.round(values[at])));
    }
    TensorFiles.write(file, pixels);
  }
}
