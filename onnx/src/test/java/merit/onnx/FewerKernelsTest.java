package merit.onnx;

import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import merit.compiler.form.DenseSums;
import merit.compiler.network.Origin;
import merit.onnx.layer.Target;
import merit.ref.contract.Preset;
import merit.ref.kernel.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What joins a sum or moves no data, against ONNX Runtime. */
class FewerKernelsTest {
  private static final Target EDGE = new Target(Preset.EDGE256.build(), true);

  @TempDir Path folder;
  private final OnnxBuilder m = new OnnxBuilder(17, 5);

  private String conv(String input, int from, int to) {
    double spread = 1 / Math.sqrt(3.0 * from);
    return m.node(
        "Conv",
        input,
        m.between(-spread, spread, to, from, 3, 3),
        m.weights(to),
        ints("pads", 1, 1, 1, 1));
  }

  private ModelTrial trial(String output, Target target, double share) {
    Path file = m.save(folder.resolve("model.onnx"), output);
    return ModelTrial.run(file, m.data(), target, ModelTrial::golden).assertAgrees(share);
  }

  private static List<String> operators(ModelTrial trial) {
    return trial.network().launches().stream()
        .map(l -> l.nodes().stream().map(Origin::operator).collect(Collectors.joining(" ")))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Add", "Sub"})
  void anEightBitResidualIsOneProductBehindTheSum(String operator) {
    String skip = conv(m.input("x", 1, 4, 6, 6), 4, 8);
    ModelTrial trial = trial(m.node("Relu", m.node(operator, conv(skip, 8, 8), skip)), EDGE, 0.03);
    assertThat(operators(trial)).containsExactly("Conv", "Conv " + operator + " Relu");
    assertThat(trial.kernels())
        .containsPattern("acc [-+] \\(\\(R\\[y, x, m] \\* Q\\[m, 1]\\) >> \\d+\\),");
  }

  @Test
  void aPoolJoinsAnEightBitSumUnlessItsChannelsAreOdd() {
    String y = m.input("x", 1, 3, 32, 32);
    for (int from : new int[] {3, 8}) {
      y =
          m.node(
              "MaxPool",
              m.node("Relu", conv(y, from, 8)),
              ints("kernel_shape", 2, 2),
              ints("strides", 2, 2));
    }
    ModelTrial trial = trial(y, EDGE, 0.03);
    assertThat(operators(trial)).containsExactly("Conv Relu", "MaxPool", "Conv Relu MaxPool");
    Kernel pooled = trial.network().launches().get(2).kernel();
    assertThat(new DenseSums(pooled, EDGE.build()).obstacle()).isEmpty();
  }

  @Test
  void aLongSumGoesByBlocksOfChannels() {
    ModelTrial trial = trial(conv(m.input("x", 1, 256, 3, 4), 256, 5), EDGE, 0.03);
    assertThat(trial.kernels()).contains("for block < 4, ky < 3, kx < 3, c < 64");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDenseBlockCopiesNothing(boolean inBytes) {
    String all = conv(m.input("x", 1, 4, 6, 6), 4, 8);
    for (int channels = 8; channels < 16; channels += 4) {
      String fresh = conv(conv(all, channels, 6), 6, 4);
      all = m.node("Concat", all, fresh, attribute("axis", 1));
    }
    ModelTrial trial =
        trial(conv(all, 16, 3), inBytes ? EDGE : ModelTrial.INT16, inBytes ? 0.04 : 0.002);
    assertThat(operators(trial)).hasSize(6).allMatch(one -> one.startsWith("Conv"));
  }

  @Test
  void aTreeOfElementwiseNodesIsOneKernel() {
    String a = m.input("a", 3, 20);
    String b = m.input("b", 3, 20);
    String sum = m.node("Add", a, b);
    String y = m.node("Mul", m.node("Mul", sum, m.node("Relu", sum)), m.node("Sub", a, b));
    assertThat(operators(trial(y, ModelTrial.INT16, 0.002))).hasSize(1);
  }
}
