package merit.onnx;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import merit.compiler.network.Figures;
import merit.compiler.network.HostEngine;
import merit.compiler.network.Launch;
import merit.compiler.network.NetworkEngine;
import merit.onnx.layer.Evaluator;
import merit.onnx.model.OnnxModel;
import merit.ref.contract.BuildConfig;
import merit.ref.tensor.FloatTensor;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.RtlNetworkEngine;
import merit.verif.sim.MemoryModel;

/** A model that has been compiled and run, and the comparison with ONNX Runtime. */
record ModelTrial(Path file, Map<String, FloatTensor> inputs, Network network, NetworkRun run) {
  /**
   * {@code make test-networks} sets this, to move trials at 32 bits from the golden model to the
   * RTL.
   */
  static final boolean ON_RTL = Boolean.getBoolean("merit.networks.rtl");

  static ModelTrial of(Path file, Map<String, FloatTensor> inputs) {
    return of(file, inputs, BuildConfig.defaults().accBits());
  }

  static ModelTrial of(Path file, Map<String, FloatTensor> inputs, int accBits) {
    return ON_RTL && accBits == BuildConfig.defaults().accBits()
        ? onRtl(file, inputs, BuildConfig.defaults())
        : run(file, inputs, accBits, network -> HostEngine.golden(network.memoryBytes(), accBits));
  }

  static ModelTrial onRtl(Path file, Map<String, FloatTensor> inputs, BuildConfig build) {
    MemoryModel memory = MemoryModel.ddr3();
    try (CoSimulation rtl = new CoSimulation(build, memory, 1)) {
      return run(
          file,
          inputs,
          build.accBits(),
          network ->
              new RtlNetworkEngine(
                  rtl,
                  network.compile(kernel -> CoSimulation.compile(kernel, build, memory)),
                  kernel -> {}));
    }
  }

  private static ModelTrial run(
      Path file,
      Map<String, FloatTensor> inputs,
      int accBits,
      Function<Network, NetworkEngine> engines) {
    OnnxModel model = OnnxModel.read(file);
    Batch batch = Batch.of(model, inputs);
    Network network = NetworkCompiler.compile(model, batch, batch, accBits);
    try (NetworkEngine engine = engines.apply(network)) {
      NetworkRun run = NetworkRun.of(network, batch, engine, done -> {});
      assertThat(run.total().mismatch()).as("%s", file).isEmpty();
      return new ModelTrial(file, inputs, network, run);
    }
  }

  FloatTensor output() {
    return run.output(network.outputs().get(0).name());
  }

  /** Each output is within a share of its range of ONNX Runtime's, and no value lost bits. */
  void assertAgrees(double share) {
    String kernels = "" + network.launches().stream().map(Launch::source).toList();
    run.outputs()
        .forEach(
            (name, actual) -> {
              FloatTensor expected = reference(name);
              assertThat(actual.shape()).isEqualTo(expected.shape());
              assertThat(error(actual, expected)).as("%s", kernels).isLessThan(share);
            });
    assertThat(run.total().count(Figures.WRAPPED)).as("%s", kernels).isZero();
    assertThat(run.total().count(Figures.SATURATED)).as("%s", kernels).isZero();
  }

  FloatTensor reference() {
    return reference(network.outputs().get(0).name());
  }

  private FloatTensor reference(String output) {
    OrtEnvironment runtime = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      options.setOptimizationLevel(OrtSession.SessionOptions.OptLevel.NO_OPT);
      Map<String, OnnxTensor> feed = new HashMap<>();
      for (Network.Port port : network.inputs()) {
        long[] shape = port.shape().stream().mapToLong(length -> length).toArray();
        FloatBuffer data = FloatBuffer.wrap(inputs.get(port.name()).data());
        feed.put(port.name(), OnnxTensor.createTensor(runtime, data, shape));
      }
      try (OrtSession session = runtime.createSession(file.toString(), options);
          OrtSession.Result result = session.run(feed)) {
        OnnxTensor tensor = (OnnxTensor) result.get(output).orElseThrow();
        return new FloatTensor(
            Arrays.stream(tensor.getInfo().getShape()).mapToObj(Math::toIntExact).toList(),
            tensor.getFloatBuffer().array());
      } finally {
        feed.values().forEach(OnnxTensor::close);
      }
    } catch (OrtException e) {
      throw new AssertionError("ONNX Runtime cannot run the model", e);
    }
  }

  static double largestDifference(FloatTensor actual, FloatTensor expected) {
    double[] differences = Evaluator.widen(expected.data());
    Arrays.setAll(differences, at -> differences[at] - actual.data()[at]);
    return Evaluator.peak(differences);
  }

  /** The largest difference over the expected range, or over the value if there is only one. */
  static double error(FloatTensor actual, FloatTensor expected) {
    DoubleSummaryStatistics values =
        Arrays.stream(Evaluator.widen(expected.data())).summaryStatistics();
    double range = values.getMax() - values.getMin();
    double difference = largestDifference(actual, expected);
    return difference == 0 ? 0 : difference / (range > 0 ? range : Math.abs(values.getMax()));
  }
}
