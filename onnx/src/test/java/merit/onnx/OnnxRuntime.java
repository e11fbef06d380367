package merit.onnx;

import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.platform.Fp16Conversions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.onnx.layer.View;
import merit.onnx.model.OnnxModel;
import merit.ref.tensor.FloatTensor;

/** Runs a model in ONNX Runtime, as it is written. All types pass as floats. */
final class OnnxRuntime {
  private OnnxRuntime() {}

  /** The outputs, and any inner tensors that are asked for. */
  static Map<String, FloatTensor> run(Path file, Map<String, FloatTensor> inputs, String... inner) {
    OrtEnvironment runtime = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    Map<String, OnnxTensor> feed = new HashMap<>();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      ModelProto.Builder model = ModelProto.parseFrom(Files.readAllBytes(file)).toBuilder();
      // On x86 without VNNI, uint8 × int8 saturates in pairs unless a pass makes both uint8.
      boolean qLinear =
          model.getGraph().getNodeList().stream().anyMatch(n -> n.getOpType().startsWith("QLinear"))
              && model.getGraph().getInitializerList().stream()
                  .anyMatch(t -> t.getDataType() == DataType.UINT8_VALUE);
      options.addConfigEntry("session.x64quantprecision", "1");
      options.setOptimizationLevel(
          qLinear
              ? OrtSession.SessionOptions.OptLevel.EXTENDED_OPT
              : OrtSession.SessionOptions.OptLevel.NO_OPT);
      Stream.of(inner).forEach(name -> model.getGraphBuilder().addOutputBuilder().setName(name));
      for (OnnxModel.Input input : OnnxModel.read(file).inputs()) {
        feed.put(input.name(), tensor(runtime, inputs.get(input.name()), input.type()));
      }
      try (OrtSession session =
              inner.length == 0
                  ? runtime.createSession(file.toString(), options)
                  : runtime.createSession(model.build().toByteArray(), options);
          OrtSession.Result result = session.run(feed)) {
        Map<String, FloatTensor> outputs = new HashMap<>();
        result.forEach(
            output -> outputs.put(output.getKey(), floats((OnnxTensor) output.getValue())));
        return outputs;
      }
    } catch (OrtException | IOException e) {
      throw new AssertionError("ONNX Runtime cannot run the model", e);
    } finally {
      feed.values().forEach(OnnxTensor::close);
    }
  }

  private static OnnxTensor tensor(OrtEnvironment runtime, FloatTensor data, int onnxType)
      throws OrtException {
    OnnxJavaType type =
        switch (onnxType) {
          case DataType.FLOAT16_VALUE -> OnnxJavaType.FLOAT16;
          case DataType.UINT8_VALUE -> OnnxJavaType.UINT8;
          case DataType.INT8_VALUE -> OnnxJavaType.INT8;
          case DataType.BOOL_VALUE -> OnnxJavaType.BOOL;
          case DataType.INT64_VALUE -> OnnxJavaType.INT64;
          default -> OnnxJavaType.FLOAT;
        };
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(data.data().length * type.size).order(ByteOrder.nativeOrder());
    for (float value : data.data()) {
      switch (type) {
        case FLOAT -> bytes.putFloat(value);
        case FLOAT16 -> bytes.putShort(Fp16Conversions.floatToFp16(value));
        case INT64 -> bytes.putLong((long) value);
        default -> bytes.put((byte) (int) value);
      }
    }
    long[] shape = data.shape().stream().mapToLong(length -> length).toArray();
    return OnnxTensor.createTensor(runtime, bytes.flip(), shape, type);
  }

  private static FloatTensor floats(OnnxTensor tensor) {
    List<Integer> shape =
        Arrays.stream(tensor.getInfo().getShape()).mapToObj(Math::toIntExact).toList();
    ByteBuffer bytes = tensor.getByteBuffer().order(ByteOrder.nativeOrder());
    float[] values = new float[View.elements(shape)];
    for (int at = 0; at < values.length; at++) {
      values[at] =
          switch (tensor.getInfo().type) {
            case FLOAT -> bytes.getFloat();
            case FLOAT16 -> Fp16Conversions.fp16ToFloat(bytes.getShort());
            case INT64 -> (float) bytes.getLong();
            case UINT8 -> bytes.get() & 0xFF;
            default -> bytes.get();
          };
    }
    return new FloatTensor(shape, values);
  }
}
