package merit.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import merit.compiler.network.Figures;
import merit.onnx.Network;
import merit.onnx.NetworkRun;
import merit.onnx.Port;
import merit.onnx.check.OutputError;
import merit.ref.contract.BuildConfig;

/** The figures of a network's run, layer by layer and summed over the samples. */
record NetworkReport(Network network, NetworkRun run, int samples, BuildConfig build) {
  void print(PrintWriter out) {
    table().lines().forEach(out::println);
    notes(network).forEach(out::println);
    if (run.total().counts().containsKey(Figures.MISMATCHES) && mismatch().isEmpty()) {
      out.println("match: every kernel's output equals the golden model's");
    }
  }

  /** What the kernels do not do. */
  static List<String> notes(Network network) {
    List<String> notes = new ArrayList<>();
    hostNodes(network).forEach(node -> notes.add("on the host: " + node));
    network.frozen().forEach(name -> notes.add("built into the kernels: the input " + name));
    return notes;
  }

  /** A line for each output. */
  List<String> errors() {
    return run.errors().entrySet().stream()
        .map(
            error ->
                "error of %s against floating point: at most %.3g %% of a channel's range, %.3g %% RMS"
                    .formatted(
                        error.getKey(),
                        100 * error.getValue().largest(),
                        100 * error.getValue().rms()))
        .toList();
  }

  List<String> warnings() {
    String remedy = "; calibrate on data like this input";
    List<String> warnings = new ArrayList<>();
    if (run.saturatedInputs() > 0) {
      warnings.add("warning: " + run.saturatedInputs() + " input values saturated" + remedy);
    }
    for (int layer = 0; layer < run.layers().size(); layer++) {
      for (String loss : List.of(Figures.SATURATED, Figures.WRAPPED)) {
        long count = run.layers().get(layer).count(loss);
        if (count > 0) {
          String name = network.launches().get(layer).name();
          warnings.add("warning: %s: %d values %s%s".formatted(name, count, loss, remedy));
        }
      }
    }
    run.inaccuracies().forEach(line -> warnings.add("warning: " + line));
    return warnings;
  }

  String mismatch() {
    return run.total().mismatch();
  }

  Map<String, Object> entries() {
    Map<String, Object> entries = table().entries();
    entries.put("outputError", byOutput(OutputError::largest));
    entries.put("outputErrorRms", byOutput(OutputError::rms));
    entries.put("warnings", warnings());
    entries.put("samples", samples);
    entries.put("memoryBytes", run.memoryBytes());
    entries.put("saturatedInputs", run.saturatedInputs());
    entries.put("hostNodes", hostNodes(network));
    entries.put("frozenInputs", network.frozen());
    return entries;
  }

  private LayerTable table() {
    return new LayerTable(network.flow(), run.layers(), samples, build);
  }

  private Map<String, Double> byOutput(Function<OutputError, Double> figure) {
    Map<String, Double> figures = new LinkedHashMap<>();
    run.errors().forEach((name, error) -> figures.put(name, figure.apply(error)));
    return figures;
  }

  private static List<String> hostNodes(Network network) {
    return network.outputs().stream()
        .map(Port::softmax)
        .filter(Objects::nonNull)
        .map(softmax -> softmax.node() + " (Softmax)")
        .distinct()
        .toList();
  }
}
