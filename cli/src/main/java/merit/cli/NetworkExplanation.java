package merit.cli;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Launch;
import merit.onnx.Network;
import merit.onnx.Port;
import merit.ref.contract.BuildConfig;

/** {@code merit explain} for an ONNX model: each kernel, and then the whole. */
record NetworkExplanation(Network network, Map<String, CompiledKernel> kernels, BuildConfig build) {
  private static final int WORST_SHOWN = 5;

  void print(PrintWriter out) {
    for (Launch launch : network.launches()) {
      out.printf("%n==== %s ====%n%s%n", launch.name(), launch.source());
      out.print(compiled(launch).explain());
      out.println("Byte offsets in memory: " + launch.offsets());
    }
    out.printf("%n==== The network ====%n");
    network.inputs().forEach(port -> out.println("input  " + describe(port)));
    network.outputs().forEach(port -> out.println("output " + describe(port)));
    NetworkReport.notes(network).forEach(out::println);
    long cycles = network.launches().stream().mapToLong(this::cycles).sum();
    out.printf(
        "Memory: %,d bytes, of which %,d are weights%n",
        network.memoryBytes(), network.weights().size());
    out.printf(
        "Total: %,d kernels, %,d operations%nPredicted cycles: %,d for one sample%n",
        network.launches().size(), network.operations(), cycles);
    if (cycles > 0) {
      out.printf(
          "Predicted utilization: %.3f of %d MACs%n",
          busyCycles(network.operations()) / cycles, build.macs());
      out.println("Worst layers, by the cycles that they lose:");
    }
    network.launches().stream()
        .sorted(Comparator.comparingDouble(l -> busyCycles(l.kernel().operations()) - cycles(l)))
        .limit(WORST_SHOWN)
        .forEach(
            launch ->
                out.printf(
                    "  %-26s %,13d cycles, %4.1f %% of all, utilization %.3f  %s%n",
                    launch.name(),
                    cycles(launch),
                    100.0 * cycles(launch) / cycles,
                    busyCycles(launch.kernel().operations()) / cycles(launch),
                    launch.nodes().get(0)));
  }

  private double busyCycles(long operations) {
    return (double) operations / build.macs();
  }

  private long cycles(Launch launch) {
    return compiled(launch).predictedCycles();
  }

  private CompiledKernel compiled(Launch launch) {
    return Objects.requireNonNull(kernels.get(launch.name()));
  }

  private static String describe(Port port) {
    return "%s%s: %s, %s%s, at byte %d"
        .formatted(
            port.name(),
            port.shape(),
            port.encoding().type(),
            port.encoding(),
            port.last().pitch() == 1 ? "" : ", channels last",
            port.offset());
  }
}
