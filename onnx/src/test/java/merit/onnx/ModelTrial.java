package merit.onnx;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import merit.compiler.network.Figures;
import merit.compiler.network.HostEngine;
import merit.compiler.network.Launch;
import merit.compiler.network.NetworkEngine;
import merit.compiler.network.plan.NetworkPlanner;
import merit.onnx.layer.Reals;
import merit.onnx.layer.Target;
import merit.onnx.layer.View;
import merit.onnx.model.OnnxModel;
import merit.ref.contract.BuildConfig;
import merit.ref.tensor.FloatTensor;
import merit.verif.cosim.CheckedEngine;
import merit.verif.cosim.CoSimulation;
import merit.verif.sim.MemoryModel;

/** A model that has been compiled and run, and the comparison with ONNX Runtime. */
record ModelTrial(Path file, Map<String, FloatTensor> inputs, Network network, NetworkRun run) {
  /**
   * {@code make test-networks} sets this, to move trials at 32 bits from the golden model to the
   * RTL.
   */
  static final boolean ON_RTL = Boolean.getBoolean("merit.networks.rtl");

  static final Target INT16 = new Target(Integer.SIZE, false);
  static final Target INT8 = new Target(Integer.SIZE, true);

  static ModelTrial of(Path file, Map<String, FloatTensor> inputs) {
    return of(file, inputs, INT16);
  }

  static ModelTrial of(Path file, Map<String, FloatTensor> inputs, int accBits) {
    return of(file, inputs, new Target(accBits, false));
  }

  static ModelTrial of(Path file, Map<String, FloatTensor> inputs, Target target) {
    return ON_RTL && target.accBits() == Integer.SIZE
        ? onRtl(file, inputs, BuildConfig.defaults(), target.quantizes())
        : run(file, inputs, target, ModelTrial::golden);
  }

  static NetworkEngine golden(Network network) {
    return HostEngine.golden(network.flow(), network.accBits());
  }

  static ModelTrial onRtl(
      Path file, Map<String, FloatTensor> inputs, BuildConfig build, boolean quantizes) {
    MemoryModel memory = MemoryModel.ddr3();
    try (CoSimulation rtl = new CoSimulation(build, memory, 1)) {
      return run(
          file,
          inputs,
          new Target(build, quantizes),
          network ->
              CheckedEngine.of(
                  rtl,
                  network.plan(
                      new NetworkPlanner(build, CoSimulation.traits(memory)),
                      NetworkPlanner.Progress.SILENT),
                  step -> {}));
    }
  }

  static ModelTrial run(
      Path file,
      Map<String, FloatTensor> inputs,
      Target target,
      Function<Network, NetworkEngine> engines) {
    OnnxModel model = OnnxModel.read(file);
    Batch batch = Batch.of(model, inputs);
    Network network = NetworkCompiler.compile(model, batch, batch, target);

    NetworkRun run = NetworkRun.of(network, batch, engines.apply(network), done -> {});
    assertThat(run.total().mismatch()).as("%s", file).isEmpty();
    return new ModelTrial(file, inputs, network, run);
  }

  FloatTensor output() {
    return run.output(network.outputs().get(0).name());
  }

  String kernels() {
    return network.launches().stream().map(Launch::source).collect(joining("\n"));
  }

  /** Each output is within a share of its range of ONNX Runtime's, and no value lost bits. */
  ModelTrial assertAgrees(double share) {
    references()
        .forEach(
            (name, expected) -> {
              assertThat(run.output(name).shape()).isEqualTo(expected.shape());
              assertThat(error(run.output(name), expected)).as("%s", kernels()).isLessThan(share);
            });
    assertThat(run.total().count(Figures.WRAPPED)).as("%s", kernels()).isZero();
    assertThat(run.total().count(Figures.SATURATED)).as("%s", kernels()).isZero();
    return this;
  }

  /** The same for each slice of the first output along an axis, and the run warns of nothing. */
  ModelTrial assertAgreesAlong(int axis, double share) {
    assertThat(errorAlong(axis)).as("%s", kernels()).isLessThan(share);
    assertThat(run.inaccuracies()).as("%s", kernels()).isEmpty();
    return assertAgrees(share);
  }

  double errorAlong(int axis) {
    FloatTensor expected = reference();
    return IntStream.range(0, expected.shape().get(axis))
        .mapToDouble(at -> error(slice(output(), axis, at), slice(expected, axis, at)))
        .max()
        .orElseThrow();
  }

  private static FloatTensor slice(FloatTensor tensor, int axis, int at) {
    List<Integer> shape = tensor.shape();
    float[] values = new float[tensor.data().length / shape.get(axis)];
    int pitch = View.elements(shape.subList(axis + 1, shape.size()));
    for (int n = 0; n < values.length; n++) {
      values[n] = tensor.data()[(n / pitch * shape.get(axis) + at) * pitch + n % pitch];
    }
    return new FloatTensor(List.of(values.length), values);
  }

  FloatTensor reference() {
    return references().get(network.outputs().get(0).name());
  }

  /** For a batch of one sample. */
  Map<String, FloatTensor> references(String... inner) {
    return OnnxRuntime.run(file, Batch.of(OnnxModel.read(file), inputs).sample(0), inner);
  }

  static double largestDifference(FloatTensor actual, FloatTensor expected) {
    return IntStream.range(0, expected.data().length)
        .mapToDouble(at -> Math.abs((double) actual.data()[at] - expected.data()[at]))
        .max()
        .orElseThrow();
  }

  static double rmsDifference(FloatTensor actual, FloatTensor expected) {
    return Math.sqrt(
        IntStream.range(0, expected.data().length)
            .mapToDouble(at -> Math.pow(actual.data()[at] - expected.data()[at], 2))
            .average()
            .orElseThrow());
  }

  /** The distance from the lowest value to the highest, or the value if there is only one. */
  static double range(FloatTensor tensor) {
    DoubleSummaryStatistics values = Reals.of(tensor.data()).stream().summaryStatistics();
    double range = values.getMax() - values.getMin();
    return range > 0 ? range : Math.abs(values.getMax());
  }

  static double error(FloatTensor actual, FloatTensor expected) {
    double difference = largestDifference(actual, expected);
    return difference == 0 ? 0 : difference / range(expected);
  }
}
