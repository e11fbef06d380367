package merit.cli;

import java.io.PrintWriter;
import java.util.Map;
import java.util.stream.Stream;
import merit.compiler.network.HostEngine;
import merit.compiler.network.NetworkEngine;
import merit.compiler.network.plan.NetworkPlanner;
import merit.onnx.Batch;
import merit.onnx.Network;
import merit.onnx.NetworkFiles;
import merit.onnx.NetworkRun;
import merit.onnx.Port;
import merit.ref.contract.BuildConfig;

/** {@code merit compile} for an ONNX model. */
record ModelCompilation(
    OnnxOptions.Compiled compiled, BuildConfig build, PrintWriter out, PrintWriter err) {
  private static final int PROGRESS_SECONDS = 5;

  /** The check stops after the sample that passes this; the golden model takes about a minute. */
  private static final long MOST_CHECKED_OPERATIONS = 30_000_000_000L;

  /** The contents by file name. */
  Map<String, byte[]> files(String name, NetworkPlanner planner) {
    Network network = compiled.network();
    Progress progress = new Progress(err, PROGRESS_SECONDS);
    NetworkFiles files = new NetworkFiles(network, planner, progress.ofKernels());
    NetworkReport.notes(network).forEach(out::println);
    check(network, progress);
    for (Port port :
        Stream.concat(network.inputs().stream(), network.outputs().stream()).toList()) {
      if (!port.encoding().isUniform()) {
        err.printf(
            "note: '%s' has a scale for each channel. A host must use its native port; the plain"
                + " one has one scale, and loses the small channels%n",
            port.name());
      }
    }
    return files.named(name);
  }

  /** Runs the calibration data on the golden model. */
  private void check(Network network, Progress progress) {
    Batch data = compiled.calibration();
    int samples =
        (int) Math.min(data.size(), MOST_CHECKED_OPERATIONS / (network.operations() + 1) + 1);
    NetworkEngine golden = HostEngine.golden(network.flow(), network.accBits());
    NetworkRun run = NetworkRun.of(network, data, samples, golden, progress.of(samples, "samples"));
    NetworkReport report = new NetworkReport(network, run, samples, build);
    out.printf("checked on %,d of %,d calibration samples%n", samples, data.size());
    report.errors().forEach(out::println);
    report.warnings().forEach(err::println);
  }
}
