package merit.onnx.model;

import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import merit.onnx.layer.View;
import merit.ref.BadInputException;
import merit.ref.io.FileErrors;

/** Decodes the tensors that a model stores, in its own file or in files beside it. */
final class Weights {
  private record Encoding(
      int bytes, ToDoubleFunction<ByteBuffer> next, List<? extends Number> listed) {}

  private Weights() {}

  static boolean isReal(int dataType) {
    return dataType == DataType.FLOAT_VALUE || dataType == DataType.DOUBLE_VALUE;
  }

  static String typeName(int dataType) {
    DataType type = DataType.forNumber(dataType);
    return type == null ? "number " + dataType : type.name();
  }

  static View decode(TensorProto tensor, Path modelFile) {
    List<Integer> shape = tensor.getDimsList().stream().map(Node::whole).toList();
    int elements = View.elements(shape);
    Encoding encoding = encoding(tensor);
    boolean external = tensor.getDataLocation() == TensorProto.DataLocation.EXTERNAL;
    if (!external && !tensor.hasRawData()) {
      return View.constant(
          shape, encoding.listed.stream().mapToDouble(Number::doubleValue).toArray());
    }
    long size = (long) elements * encoding.bytes;
    ByteBuffer bytes =
        external ? external(tensor, modelFile, size) : tensor.getRawData().asReadOnlyByteBuffer();
    if (bytes.remaining() != size) {
      throw wrongSize(size, bytes.remaining());
    }
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    double[] values = new double[elements];
    for (int element = 0; element < elements; element++) {
      values[element] = encoding.next.applyAsDouble(bytes);
    }
    return View.constant(shape, values);
  }

  private static Encoding encoding(TensorProto tensor) {
    List<Integer> small = tensor.getInt32DataList();
    return switch (tensor.getDataType()) {
      case DataType.FLOAT_VALUE -> new Encoding(4, ByteBuffer::getFloat, tensor.getFloatDataList());
      case DataType.DOUBLE_VALUE ->
          new Encoding(8, ByteBuffer::getDouble, tensor.getDoubleDataList());
      case DataType.INT64_VALUE ->
          new Encoding(8, bytes -> (double) bytes.getLong(), tensor.getInt64DataList());
      case DataType.INT32_VALUE -> new Encoding(4, ByteBuffer::getInt, small);
      case DataType.BOOL_VALUE -> new Encoding(1, ByteBuffer::get, small);
      default ->
          throw new BadInputException(
              "its type, " + typeName(tensor.getDataType()) + ", is not supported");
    };
  }

  private static ByteBuffer external(TensorProto tensor, Path modelFile, long size) {
    Map<String, String> keys = new HashMap<>();
    tensor.getExternalDataList().forEach(entry -> keys.put(entry.getKey(), entry.getValue()));
    long offset = number(keys, "offset", 0);
    long length = number(keys, "length", size);
    if (length != size || size > Integer.MAX_VALUE) {
      throw wrongSize(size, length);
    }
    Path file = inFolder(modelFile, keys.getOrDefault("location", ""));
    try (FileChannel channel = FileChannel.open(file)) {
      if (offset > channel.size() - size) {
        throw new BadInputException("its external data " + file + " is cut short");
      }
      return channel.map(FileChannel.MapMode.READ_ONLY, offset, size);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  /** A model may come from anyone, so neither its paths nor links in them may lead elsewhere. */
  private static Path inFolder(Path modelFile, String location) {
    BadInputException outside =
        new BadInputException(
            "its external data '" + location + "' is not a file within the model's folder");
    try {
      Path folder = modelFile.toAbsolutePath().resolveSibling("").toRealPath();
      Path file = folder.resolve(location).normalize();
      if (Path.of(location).isAbsolute()
          || !file.startsWith(folder)
          || !file.toRealPath().startsWith(folder)
          || !Files.isRegularFile(file)) {
        throw outside;
      }
      return file;
    } catch (InvalidPathException e) {
      throw outside;
    } catch (IOException e) {
      throw FileErrors.cannotRead(modelFile.resolveSibling(location), e);
    }
  }

  private static long number(Map<String, String> keys, String key, long fallback) {
    String text = keys.getOrDefault(key, "" + fallback);
    if (!text.matches("[0-9]{1,18}")) {
      throw new BadInputException("the " + key + " of its external data is '" + text + "'");
    }
    return Long.parseLong(text);
  }

  private static BadInputException wrongSize(long needed, long held) {
    return new BadInputException(
        "it is damaged: its shape needs %d bytes, but it holds %d".formatted(needed, held));
  }
}
