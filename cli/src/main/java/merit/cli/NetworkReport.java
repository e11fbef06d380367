package merit.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import merit.compiler.network.Figures;
import merit.compiler.network.Launch;
import merit.onnx.Network;
import merit.onnx.NetworkRun;
import merit.onnx.Port;
import merit.onnx.check.OutputError;
import merit.ref.contract.BuildConfig;

/** The figures of a network's run, layer by layer and summed over the samples. */
record NetworkReport(Network network, NetworkRun run, int samples, BuildConfig build) {
  private static final String ROW = "%-26s %15s %13s %11s %9s  %s";

  void print(PrintWriter out) {
    out.println(
        ROW.formatted("kernel", "operations", "cycles", "utilization", "saturated", "operators"));
    for (int layer = 0; layer < run.layers().size(); layer++) {
      Launch launch = network.launches().get(layer);
      String operators = String.join(" ", launch.nodes().stream().map(n -> n.operator()).toList());
      out.println(
          row(launch.name(), launch.kernel().operations(), run.layers().get(layer), operators));
    }
    out.println(
        row("total", network.operations(), run.total(), samples > 1 ? samples + " samples" : ""));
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
    List<Map<String, Object>> layers = new ArrayList<>();
    for (int layer = 0; layer < run.layers().size(); layer++) {
      Launch launch = network.launches().get(layer);
      Map<String, Object> entries = new LinkedHashMap<>();
      entries.put("name", launch.name());
      entries.put("nodes", launch.nodes());
      entries.putAll(entries(launch.kernel().operations(), run.layers().get(layer)));
      layers.add(entries);
    }
    Map<String, Object> entries = entries(network.operations(), run.total());
    entries.put("outputError", byOutput(OutputError::largest));
    entries.put("outputErrorRms", byOutput(OutputError::rms));
    entries.put("warnings", warnings());
    entries.put("samples", samples);
    entries.put("memoryBytes", network.memoryBytes());
    entries.put("saturatedInputs", run.saturatedInputs());
    entries.put("hostNodes", hostNodes(network));
    entries.put("frozenInputs", network.frozen());
    entries.put("layers", layers);
    return entries;
  }

  private Map<String, Object> entries(long operationsPerSample, Figures figures) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("operations", operationsPerSample * samples);
    entries.putAll(Report.nested(figures.counts()));
    if (figures.count(Figures.CYCLES) > 0) {
      entries.put("utilization", utilization(operationsPerSample, figures));
      entries.put("macUtilization", utilization(operationsPerSample, figures) / build.terms());
    }
    return entries;
  }

  private Map<String, Double> byOutput(Function<OutputError, Double> figure) {
    Map<String, Double> figures = new LinkedHashMap<>();
    run.errors().forEach((name, error) -> figures.put(name, figure.apply(error)));
    return figures;
  }

  private double utilization(long operationsPerSample, Figures figures) {
    return (double) operationsPerSample * samples / figures.count(Figures.CYCLES) / build.alus();
  }

  private String row(String name, long operationsPerSample, Figures figures, String comment) {
    boolean timed = figures.count(Figures.CYCLES) > 0;
    return ROW.formatted(
            name,
            "%,d".formatted(operationsPerSample * samples),
            timed ? "%,d".formatted(figures.count(Figures.CYCLES)) : "-",
            timed ? "%.3f".formatted(utilization(operationsPerSample, figures)) : "-",
            figures.counts().containsKey(Figures.SATURATED)
                ? figures.count(Figures.SATURATED)
                : "-",
            comment)
        .stripTrailing();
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
