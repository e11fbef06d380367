package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.SparseTensorProto;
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
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.ref.BadInputException;
import merit.ref.io.FileErrors;

/** Decodes the tensors that a model stores, in its own file or in files beside it. */
final class Weights {
  /** How an element lies in raw data, and what a number means that is listed for it. */
  private record Storage(
      int bytes,
      ToDoubleFunction<ByteBuffer> next,
      List<? extends Number> listed,
      DoubleUnaryOperator meaning) {
    Storage(int bytes, ToDoubleFunction<ByteBuffer> next, List<? extends Number> listed) {
      this(bytes, next, listed, DoubleUnaryOperator.identity());
    }
  }

  private Weights() {}

  static View decode(TensorProto tensor, Path modelFile) {
    List<Integer> shape = tensor.getDimsList().stream().map(Node::whole).toList();
    int elements = View.elements(shape);
    Storage storage = storage(tensor);
    boolean external = tensor.getDataLocation() == TensorProto.DataLocation.EXTERNAL;
    boolean listed = !external && !tensor.hasRawData();
    long size = (long) elements * storage.bytes;
    ByteBuffer bytes =
        external ? external(tensor, modelFile, size) : tensor.getRawData().asReadOnlyByteBuffer();
    long held = listed ? (long) storage.listed.size() * storage.bytes : bytes.remaining();
    if (held != size) {
      throw wrongSize(size, held);
    }
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    Reals values = Reals.zeros(elements, DataTypes.fitsSingle(tensor.getDataType()));
    for (int element = 0; element < elements; element++) {
      double number =
          listed ? storage.listed.get(element).doubleValue() : storage.next.applyAsDouble(bytes);
      values.set(element, storage.meaning.applyAsDouble(number));
    }
    return View.constant(shape, values);
  }

  /** Each value has either one element number, or a row of coordinates. */
  static View decode(SparseTensorProto tensor, Path modelFile) {
    List<Integer> shape = tensor.getDimsList().stream().map(Node::whole).toList();
    Reals values = decode(tensor.getValues(), modelFile).buffer().values();
    Reals dense = Reals.zeros(View.elements(shape), values.isSingle());
    if (values.size() == 0) {
      return View.constant(shape, dense);
    }
    View places = decode(tensor.getIndices(), modelFile);
    List<Integer> lengths = places.rank() == 1 ? List.of(dense.size()) : shape;
    List<Integer> coordinates = Node.wholes(places);
    require(
        coordinates.size() == (long) values.size() * lengths.size(),
        "it is damaged: its indices do not match its values");
    for (int value = 0; value < values.size(); value++) {
      int element = 0;
      for (int axis = 0; axis < lengths.size(); axis++) {
        int coordinate = coordinates.get(value * lengths.size() + axis);
        require(
            coordinate >= 0 && coordinate < lengths.get(axis),
            "it is damaged: an index lies outside its shape");
        element = element * lengths.get(axis) + coordinate;
      }
      dense.set(element, values.at(value));
    }
    return View.constant(shape, dense);
  }

  private static Storage storage(TensorProto tensor) {
    List<Integer> small = tensor.getInt32DataList();
    ToDoubleFunction<ByteBuffer> bits = ByteBuffer::getChar;
    return switch (tensor.getDataType()) {
      case DataType.FLOAT_VALUE -> new Storage(4, ByteBuffer::getFloat, tensor.getFloatDataList());
      case DataType.DOUBLE_VALUE ->
          new Storage(8, ByteBuffer::getDouble, tensor.getDoubleDataList());
      case DataType.FLOAT16_VALUE ->
          new Storage(2, bits, small, half -> DataTypes.fromFloat16((int) half));
      case DataType.BFLOAT16_VALUE ->
          new Storage(2, bits, small, half -> Float.intBitsToFloat((int) half << Short.SIZE));
      case DataType.INT64_VALUE ->
          new Storage(8, bytes -> (double) bytes.getLong(), tensor.getInt64DataList());
      case DataType.INT32_VALUE -> new Storage(4, ByteBuffer::getInt, small);
      case DataType.INT16_VALUE -> new Storage(2, ByteBuffer::getShort, small);
      case DataType.UINT16_VALUE -> new Storage(2, bits, small);
      case DataType.INT8_VALUE, DataType.BOOL_VALUE ->
          new Storage(1, ByteBuffer::get, small, value -> (byte) value);
      case DataType.UINT8_VALUE ->
          new Storage(1, ByteBuffer::get, small, value -> (int) value & 0xFF);
      default ->
          throw new BadInputException(
              "its type, " + DataTypes.name(tensor.getDataType()) + ", is not supported");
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
