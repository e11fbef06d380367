package merit.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import merit.compiler.network.DramLayout;
import merit.compiler.network.Figures;
import merit.onnx.model.OnnxModel;
import merit.ref.tensor.FloatTensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Batches, calibration and the reuse of memory. */
class BatchTest {
  @TempDir Path folder;

  private final OnnxBuilder m = new OnnxBuilder(17, 2);

  private Path save(String... outputs) {
    return m.save(folder.resolve("model.onnx"), outputs);
  }

  @Test
  void aLongerFirstAxisIsABatchAndOtherInputsAreShared() {
    Path file = save(m.node("Sub", m.input("x", 2, 1, 3), m.input("y", 3)));
    FloatTensor x = m.random(-9, 9, List.of(6, 3));
    FloatTensor y = m.data().get("y");
    FloatTensor result = ModelTrial.of(file, Map.of("x", x, "y", y)).output();
    assertThat(result.shape()).containsExactly(6, 1, 3);
    for (int at = 0; at < x.data().length; at++) {
      assertThat(result.data()[at]).isCloseTo(x.data()[at] - y.data()[at % 3], within(0.002f));
    }
    assertThatThrownBy(() -> ModelTrial.of(file, Map.of("x", x, "y", m.random(0, 1, List.of(6)))))
        .hasMessageContaining("'y' holds 2 samples, but another input holds 3");
    assertThatThrownBy(
            () -> ModelTrial.of(file, Map.of("x", m.random(0, 1, List.of(5, 1, 3)), "y", y)))
        .hasMessageContainingAll("[5, 1, 3]", "[2, 1, 3]");
  }

  @Test
  void anInputThatIsBuiltInCannotVary() {
    Path file = save(m.node("Clip", m.input("x", 4), m.input("low", 1)));
    assertThat(ModelTrial.of(file, m.data()).network().frozen()).containsExactly("low");
    FloatTensor two = m.random(0, 1, List.of(2));
    assertThatThrownBy(() -> ModelTrial.of(file, Map.of("x", m.data().get("x"), "low", two)))
        .hasMessageContaining("'low' is built into the kernels");
  }

  @Test
  void dataBeyondTheCalibrationIsCounted() {
    OnnxModel model = OnnxModel.read(save(m.node("Add", m.input("x", -3), m.input("y", 3))));
    FloatTensor x = new FloatTensor(List.of(3), new float[] {0.5f, 1.9f, 50});
    FloatTensor y = new FloatTensor(List.of(3), new float[] {0.25f, 1.9f, -1});
    Batch data = Batch.of(model, Map.of("x", x, "y", y));
    Batch calibration =
        data.replacing(
            Map.of(
                "x", new FloatTensor(List.of(4), new float[] {0, 0, 0, 1}),
                "y", new FloatTensor(List.of(3), new float[] {0, 1, 0})));
    Network network = NetworkCompiler.compile(model, data, calibration, ModelTrial.INT16);
    NetworkRun run = NetworkRun.of(network, data, ModelTrial.golden(network), done -> {});
    assertThat(run.saturatedInputs()).isEqualTo(1);
    assertThat(run.total().count(Figures.SATURATED)).isEqualTo(1);
    assertThat(run.output("Add0").data()).containsExactly(new float[] {0.75f, 2, 1}, within(1e-3f));
  }

  @Test
  void spaceIsReusedButOutputsAndSkipsSurvive() {
    String first = m.node("MatMul", m.input("x", 64, 8), m.weights(8, 8));
    String skip = m.node("MatMul", first, m.weights(8, 8));
    String last = skip;
    for (int layer = 0; layer < 8; layer++) {
      last = m.node("MatMul", last, m.between(-0.6, 0.6, 8, 8));
    }
    ModelTrial trial = ModelTrial.of(save(first, m.node("Add", last, skip)), m.data());
    trial.assertAgrees(0.002);
    long weightBytes = new DramLayout(trial.network().flow(), Map.of()).constantBytes();
    // On the RTL, the run's own figure counts the command list too.
    NetworkRun golden =
        ModelTrial.run(trial.file(), trial.inputs(), ModelTrial.INT16, ModelTrial::golden).run();
    assertThat(golden.memoryBytes() - weightBytes).isEqualTo(4 * 64 * 8 * 2);
  }
}
