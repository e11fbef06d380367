package merit.ref.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import merit.ref.BadInputException;
import merit.ref.io.AtomicFiles;
import merit.ref.io.FileErrors;

/**
 * Reads and writes tensors: PNG if the file's name ends in {@code .png}, and NumPy {@code .npy}
 * otherwise. Every fault is a {@link BadInputException} that starts with the file's name.
 */
public final class TensorFiles {
  private interface Reader<T> {
    T read(NumericArray array) throws IOException;
  }

  private TensorFiles() {}

  public static boolean isPng(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".png");
  }

  /** The file's own shape. A PNG is [height, width] if grey, or else [channels, height, width]. */
  public static List<Integer> shape(Path file) {
    return open(file, List.of(), NumericArray::shape);
  }

  /** Reads an int16 tensor in the file's own shape. */
  public static Tensor read(Path file) {
    return read(file, ElementType.INT16);
  }

  /** Reads the file's own shape. It may be of any type, if all its values fit this one. */
  public static Tensor read(Path file, ElementType type) {
    return open(file, List.of(), array -> integers(file, array, type));
  }

  /** Reads the named tensor, which has the given shape and type. */
  public static Tensor read(Path file, String name, List<Integer> shape, ElementType type) {
    return open(file, shape, array -> integers(file, shaped(file, array, name, shape), type));
  }

  /** Reads numbers of any type, rounded to float32, in the file's own shape. */
  public static FloatTensor readFloats(Path file) {
    return open(file, List.of(), TensorFiles::floats);
  }

  /** Reads numbers of any type for the named tensor, which has the given shape. */
  public static FloatTensor readFloats(Path file, String name, List<Integer> shape) {
    return open(file, shape, array -> floats(shaped(file, array, name, shape)));
  }

  /** Fails now, before any long work, if a tensor of this shape could not be written there. */
  public static void requireWritable(Path file, List<Integer> shape) {
    AtomicFiles.requireWritable(file);
    try {
      if (isPng(file)) {
        PngWriter.layout(shape);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /** Writes a PNG, or a {@code .npy} of the tensor's type, whole or not at all. */
  public static void write(Path file, Tensor tensor) {
    AtomicFiles.write(file, isPng(file) ? out -> PngWriter.write(out, tensor) : npy(tensor));
  }

  public static AtomicFiles.Content npy(Tensor tensor) {
    return out -> NpyArray.write(out, NpyType.of(tensor.type()), tensor.shape(), tensor::toBytes);
  }

  /** Writes a float32 {@code .npy}, whole or not at all. */
  public static void write(Path file, FloatTensor tensor) {
    if (isPng(file)) {
      throw new BadInputException(file + ": a PNG holds no float values; save them as .npy");
    }
    NpyArray.Source floats =
        (first, count) -> {
          ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * count);
          bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(tensor.data(), first, count);
          return bytes.array();
        };
    AtomicFiles.write(file, out -> NpyArray.write(out, NpyType.FLOAT32, tensor.shape(), floats));
  }

  private static <T> T open(Path file, List<Integer> wanted, Reader<T> reader) {
    try (InputStream in = Files.newInputStream(file)) {
      return reader.read(
          isPng(file)
              ? PngArray.fitted(new PngFile(in), wanted)
              : new NpyArray(in, Files.size(file)));
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private static NumericArray shaped(
      Path file, NumericArray array, String name, List<Integer> shape) {
    if (!array.shape().equals(shape)) {
      throw new BadInputException(
          "%s: its shape is %s, but '%s' has the shape %s"
              .formatted(file, array.shape(), name, shape));
    }
    return array;
  }

  private static FloatTensor floats(NumericArray array) throws IOException {
    float[] data = new float[(int) Shapes.elements(array.shape())];
    array.readInto((element, value) -> data[element] = (float) value);
    return new FloatTensor(array.shape(), data);
  }

  private static Tensor integers(Path file, NumericArray array, ElementType type)
      throws IOException {
    Tensor tensor = Tensor.zeros(array.shape(), type);
    array.readInto(
        (element, value) -> {
          int nearest = type.saturate((long) value);
          if (nearest != value) {
            throw new BadInputException(
                "%s: element %s is %s"
                    .formatted(
                        file, Shapes.coordinates(array.shape(), element), misfit(value, type)));
          }
          tensor.set(element, nearest);
        });
    return tensor;
  }

  private static String misfit(double value, ElementType type) {
    if (!Double.isFinite(value)) {
      return value + "; replace it with a whole number from " + type.min() + " to " + type.max();
    } else if (value != Math.rint(value)) {
      return ((float) value == value ? Float.toString((float) value) : Double.toString(value))
          + ", a fraction; scale the data to fixed point and round it, as in numpy.rint(x * 256)";
    }
    return (Math.abs(value) < 0x1p53 ? Long.toString((long) value) : Double.toString(value))
        + ", which does not fit "
        + type.withRange()
        + "; scale or clip the data, or declare another type";
  }
}
