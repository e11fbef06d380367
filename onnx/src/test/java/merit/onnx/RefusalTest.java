package merit.onnx;

import static merit.onnx.OnnxBuilder.attribute;
import static merit.onnx.OnnxBuilder.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.onnx.proto.OnnxMl.FunctionProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import merit.ref.BadInputException;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What cannot run is refused with its cause. */
class RefusalTest {
  @TempDir Path folder;

  private OnnxBuilder m = new OnnxBuilder(17, 1);

  private AbstractThrowableAssert<?, ?> refusal(String... outputs) {
    Path file = m.save(folder.resolve("model/model.onnx"), outputs);
    return assertThatThrownBy(() -> ModelTrial.of(file, m.data()))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void oneMessageListsEveryNodeEvenBehindAnotherFault() {
    String x = m.input("x", 1, 2, 4, 4);
    String misfit = m.node("Conv", x, m.weights(3, 5, 1, 1));
    String relu = m.node("Relu", m.node("LSTM", misfit), attribute("leak", 1));
    String pad = m.node("Pad", relu, m.longs(), attribute("mode", "mirror"));
    String pool = m.node("MaxPool", m.node("Tanh", pad), ints("kernel_shape", 2, 2));
    m.lastNode().addOutput("where");
    String foreign = m.node("Relu", pool, "where");
    m.lastNode().setDomain("com.example");
    String mistyped = m.node("LeakyRelu", m.node("Sigmoid", x), attribute("alpha", 2));
    refusal(foreign, mistyped)
        .hasMessageEndingWith(
            """
            model.onnx: this model cannot run:
              node Conv0 (Conv): its weights [3, 5, 1, 1] do not suit its input [1, 2, 4, 4] in 1 groups
              node LSTM1 (LSTM): this operator is not supported
              nodes Relu2, Relu6 (Relu): the attribute leak is not supported; \
            this operator of the domain 'com.example' is not supported
              node Pad3 (Pad): mode = mirror is not supported
              node MaxPool5 (MaxPool): its extra output 'where' is not supported
              node LeakyRelu8 (LeakyRelu): its attribute alpha is of type INT, not FLOAT
            To run only what comes before, name its results, as in --output Sigmoid7=FILE""");
  }

  @Test
  void manyNodesOfOneOperatorTakeOneLine() {
    String x = m.input("x", 3);
    for (int n = 0; n < 214; n++) {
      x = m.node("Sin", x);
    }
    refusal(x)
        .hasMessageEndingWith(
            "run:\n  nodes Sin0, Sin1, Sin2 and 211 more (Sin): this operator is not supported");
  }

  @Test
  void aShapeThatTheFileTellsLetsTheNodesBehindAFaultBeChecked() {
    String sine = m.node("Sin", m.input("x", 2, 3));
    m.graph().addValueInfo(m.graph().getInput(0).toBuilder().setName(sine));
    refusal(m.node("MatMul", sine, m.weights(4, 4)))
        .hasMessageContainingAll("(Sin)", "(MatMul): it cannot multiply [2, 3] by [4, 4]");
  }

  @Test
  void dynamicQuantizationGetsOneLine() {
    String codes = m.node("DynamicQuantizeLinear", m.input("x", 2, 3));
    refusal(m.node("MatMulInteger", codes, m.weights(3, 3)))
        .hasMessageContainingAll("quantize_static", "--data int8")
        .hasMessageNotContaining("\n");
  }

  @Test
  void wholeNumbersAreNeitherWrappedNorRoundedInSilence() {
    String x = m.input("x", DataType.UINT8, m.wholes(0, 255, 9));
    refusal(m.node("Add", x, x)).hasMessageContaining("UINT8 tensors, which must be cast to float");
    m.data().get(x).data()[2] = 0.5f;
    refusal(m.node("Cast", x, attribute("to", DataType.FLOAT_VALUE)))
        .hasMessageContainingAll("'x' holds 0.5, at [2]", "uint8");
  }

  @Test
  void aFunctionThatCallsItselfEnds() {
    NodeProto.Builder call = NodeProto.newBuilder().setDomain("local").setOpType("Again");
    m.define(FunctionProto.newBuilder().setDomain("local").setName("Again").addNode(call));
    refusal(m.node("local.Again", m.input("x", 3))).hasMessageContaining("'Again' calls itself");
  }

  @Test
  void aNewerOpsetIsNotGuessedAt() {
    m = new OnnxBuilder(99, 1);
    refusal(m.node("Relu", m.input("x", 3))).hasMessageContaining("opset 99");
  }

  @Test
  void aKernelPastTheLimitsNamesItsNode() {
    refusal(m.node("Transpose", m.input("x", 2, 2, 2, 2, 2, 2, 2)))
        .hasMessageContainingAll("node Transpose0 (Transpose)", "at most 6");
  }

  @Test
  void aRippleTooSmallForSixteenBitsIsNotReturnedFlat() {
    refusal(m.node("Add", m.input("x", 200), m.scalar(5000)))
        .hasMessageContainingAll("output 'Add0' varies only from 4999.", "cannot resolve");
  }

  @Test
  void weightsMustBeFinite() {
    refusal(m.node("Add", m.input("x", 3), m.scalar(Double.NaN)))
        .hasMessageContaining("node Add0 (Add) has a constant that is infinite or not a number");
  }

  @Test
  void dataMustBeFinite() {
    String y = m.node("Relu", m.input("x", 2, 3));
    m.data().get("x").data()[4] = Float.NaN;
    refusal(y).hasMessageContaining("'x' holds NaN, at [1, 1]");
  }

  @Test
  void aNodesNameCannotBecomeSource() {
    String y = m.node("Relu", m.input("x", 5));
    m.lastNode().setName("a\ninput Z[1]\r\u2028param b = 1");
    ModelTrial trial = ModelTrial.of(m.save(folder.resolve("model.onnx"), y), m.data());
    assertThat(trial.network().launches().get(0).kernel().inputs()).hasSize(1);
    trial.assertAgrees(0.001);
  }

  private String externalBias(String location, int offset) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putFloat(9).putFloat(0.25f).putFloat(-3);
    Files.write(
        Files.createDirectories(folder.resolve("model/data")).resolve("w.bin"), bytes.array());
    Files.write(folder.resolve("outside.bin"), bytes.array());
    TensorProto.Builder tensor =
        TensorProto.newBuilder()
            .setDataType(TensorProto.DataType.FLOAT_VALUE)
            .addDims(2)
            .setDataLocation(TensorProto.DataLocation.EXTERNAL);
    tensor.addExternalDataBuilder().setKey("location").setValue(location);
    tensor.addExternalDataBuilder().setKey("offset").setValue("" + offset);
    m = new OnnxBuilder(17, 1);
    return m.node("Add", m.input("x", 3, 2), m.constant(tensor));
  }

  @Test
  void externalDataIsReadFromTheModelsFolder() throws IOException {
    String y = externalBias("data/w.bin", 4);
    ModelTrial.of(m.save(folder.resolve("model/model.onnx"), y), m.data()).assertAgrees(0.001);
    refusal(externalBias("data/w.bin", 8)).hasMessageContaining("is cut short");
    refusal(externalBias("data/none.bin", 0)).hasMessageContaining("no such file");
  }

  @Test
  void externalDataCannotLeaveTheModelsFolder() throws IOException {
    Path outside = folder.resolve("outside.bin");
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("model")).resolve("link"), outside);
    for (String location :
        new String[] {"../outside.bin", outside.toString(), "link", "data", ""}) {
      refusal(externalBias(location, 0)).hasMessageContaining("within the model's folder");
    }
  }

  private byte[] variedModel() throws IOException {
    String x =
        m.node(
            "Pad",
            m.input("x", 1, 2, 4, 4),
            m.longs(0, 0, 1, 1, 0, 0, 1, 1),
            attribute("mode", "reflect"));
    x =
        m.node(
            "Conv",
            x,
            m.weights(4, 1, 1, 2),
            m.weights(4),
            attribute("group", 2),
            ints("pads", 0, 1, 0, 0));
    x = m.node("AveragePool", x, ints("kernel_shape", 2, 2), ints("strides", 2, 2));
    x =
        m.node(
            "ConvTranspose",
            m.node("DepthToSpace", x, attribute("blocksize", 2)),
            m.weights(1, 1, 2, 1),
            ints("strides", 2, 1));
    x = m.node("Concat", x, m.node("Transpose", x, ints("perm", 1, 0, 2, 3)), attribute("axis", 1));
    x =
        m.node(
            "Gemm", m.node("Reshape", x, m.longs(-1, 2)), m.weights(2, 2), attribute("transB", 1));
    return Files.readAllBytes(m.save(folder.resolve("model.onnx"), m.node("Softmax", x)));
  }

  @Test
  void everyTruncationIsCalledDamaged() throws IOException {
    byte[] whole = variedModel();
    for (int length = 0; length < whole.length; length++) {
      Path file = Files.write(folder.resolve("cut.onnx"), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> ModelTrial.of(file, m.data()))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("cut.onnx", "damaged");
    }
  }

  @Test
  void aChangedByteRunsOrIsRefusedButNeverCrashes() throws IOException {
    byte[] whole = variedModel();
    SplittableRandom random = new SplittableRandom(1);
    int ran = 0;
    int tries = Integer.getInteger("merit.networks.fuzz", 1000);
    for (int attempt = 0; attempt < tries; attempt++) {
      byte[] changed = whole.clone();
      changed[random.nextInt(changed.length)] =
          (byte) random.nextInt(random.nextBoolean() ? 5 : 256);
      try {
        ModelTrial.of(Files.write(folder.resolve("changed.onnx"), changed), m.data());
        ran++;
      } catch (BadInputException e) {
        assertThat(e.getMessage()).containsAnyOf("changed.onnx", "'x'");
      }
    }
    assertThat(ran).isBetween(1, tries - 1);
  }
}
