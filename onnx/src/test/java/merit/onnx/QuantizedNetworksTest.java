package merit.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import merit.onnx.layer.Target;
import merit.onnx.model.OnnxModel;
import merit.onnx.picture.Pictures;
import merit.ref.contract.Preset;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's quantized networks, against ONNX Runtime. The long cases need the make target. */
class QuantizedNetworksTest {
  private static final String FULL = "merit.networks.full";
  private static final int DIGITS = 10;

  @TempDir Path folder;

  private static ModelTrial trial(Path file, Map<String, FloatTensor> inputs, boolean quantizes) {
    return ModelTrial.ON_RTL
        ? ModelTrial.onRtl(file, inputs, Preset.EDGE256.build(), quantizes)
        : ModelTrial.of(file, inputs, new Target(Integer.SIZE, quantizes));
  }

  private static Map<String, FloatTensor> cat() {
    return Map.of("input", TensorFiles.readFloats(TestModels.file("chelsea-imagenet.npy")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mobilenetv2-12-int8.onnx", "mobilenetv2-12-qdq.onnx"})
  @EnabledIfSystemProperty(named = FULL, matches = "true")
  void mobileNetGivesTheSameClassAndCloseLogits(String name) {
    ModelTrial trial = trial(TestModels.file(name), cat(), false);
    FloatTensor expected = trial.reference();
    double error = ModelTrial.rmsDifference(trial.output(), expected) / ModelTrial.range(expected);
    int winner = TestModels.largest(trial.output(), 0, expected.data().length);
    TestModels.summarize(
        trial, "class %d, logits within %.2f %% (RMS)".formatted(winner, 100 * error));
    assertThat(winner).isEqualTo(TestModels.largest(expected, 0, expected.data().length));
    assertThat(error).isLessThan(0.03);
    assertThat(trial.run().inaccuracies()).isEmpty();
  }

  /** On the golden model, which the RTL equals in every kernel of the test above. */
  @ParameterizedTest
  @ValueSource(strings = {"mobilenetv2-12-int8.onnx", "mobilenetv2-12-qdq.onnx"})
  @EnabledIfSystemProperty(named = FULL, matches = "true")
  void eachLayerOfMobileNetIsWithinOneStep(String name) throws IOException {
    ModelProto model = ModelProto.parseFrom(Files.readAllBytes(TestModels.file(name)));
    String[] coded =
        model.getGraph().getNodeList().stream()
            .filter(node -> node.getOpType().matches("QuantizeLinear|QLinear.*"))
            .map(node -> node.getOutput(0))
            .toArray(String[]::new);
    Map<String, FloatTensor> tensors = new HashMap<>(cat());
    tensors.putAll(OnnxRuntime.run(TestModels.file(name), cat(), coded));
    assertThat(coded).hasSizeGreaterThan(60);
    for (String output : coded) {
      Path file =
          Files.write(folder.resolve("layer.onnx"), layer(model, output, tensors).toByteArray());
      FloatTensor actual =
          ModelTrial.run(file, tensors, ModelTrial.INT16, ModelTrial::golden).output();
      assertThat(ModelTrial.largestDifference(actual, tensors.get(output)))
          .as(output)
          .isLessThanOrEqualTo(1);
    }
  }

  /** The nodes that compute one tensor from the nearest known ones. */
  private static ModelProto layer(ModelProto model, String output, Map<String, FloatTensor> known) {
    GraphProto.Builder graph = model.getGraph().toBuilder().clearInput().clearOutput().clearNode();
    graph.addOutputBuilder().setName(output);
    Set<String> wanted = new HashSet<>(Set.of(output));
    for (int place = model.getGraph().getNodeCount() - 1; place >= 0; place--) {
      NodeProto node = model.getGraph().getNode(place);
      String result = node.getOutput(0);
      if (wanted.contains(result) && (result.equals(output) || !known.containsKey(result))) {
        graph.addNode(0, node);
        wanted.addAll(node.getInputList());
      }
    }
    wanted.remove(output);
    for (String input : wanted.stream().filter(known::containsKey).toList()) {
      int type = input.equals("input") ? DataType.FLOAT_VALUE : DataType.UINT8_VALUE;
      graph
          .addInputBuilder()
          .setName(input)
          .getTypeBuilder()
          .getTensorTypeBuilder()
          .setElemType(type);
    }
    return model.toBuilder().setGraph(graph).build();
  }

  @ParameterizedTest
  @CsvSource({"mnist-12-int8.onnx, 1, false", "mnist-8.onnx, 255, true"})
  void digitsAreReadAsWellAsByOnnxRuntime(String name, int divisor, boolean quantizes) {
    int count = Boolean.getBoolean(FULL) ? Integer.getInteger("merit.networks.digits", 1000) : 20;
    FloatTensor images = TestModels.divide(TestModels.digits("images", count), divisor);
    ModelTrial trial = trial(TestModels.file(name), Map.of("Input3", images), quantizes);
    Batch batch = Batch.of(OnnxModel.read(trial.file()), trial.inputs());
    float[] labels = TestModels.digits("labels", count).data();
    int right = 0;
    int expected = 0;
    for (int n = 0; n < count; n++) {
      FloatTensor logits =
          OnnxRuntime.run(trial.file(), batch.sample(n)).values().iterator().next();
      expected += TestModels.largest(logits, 0, DIGITS) == (int) labels[n] ? 1 : 0;
      right += TestModels.largest(trial.output(), n * DIGITS, DIGITS) == (int) labels[n] ? 1 : 0;
    }
    TestModels.summarize(trial, "%d right, and %d in ONNX Runtime".formatted(right, expected));
    assertThat(right).isCloseTo(expected, within(3));
    assertThat(trial.run().inaccuracies()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"resnet8, chelsea, 1", "vww-mobilenet, camera, 255", "vww-mobilenet, chelsea, 255"})
  void tinyClassifiersKeepTheirAnswerInEightBits(String name, String photograph, int divisor) {
    Path file = TestModels.file("mlperf-tiny-" + name + ".onnx");
    ModelTrial trial =
        trial(file, TestModels.picture(file, photograph, Pictures.Fit.RESIZE, divisor), true);
    double difference = ModelTrial.largestDifference(trial.output(), trial.reference());
    TestModels.summarize(trial, "probabilities within %.4f in 8 bits".formatted(difference));
    assertThat(difference).isLessThan(0.1);
  }
}
