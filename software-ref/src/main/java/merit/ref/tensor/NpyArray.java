package merit.ref.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.commons.io.input.BoundedInputStream;

/** A NumPy {@code .npy} file, streamed so that only the result is ever held in memory. */
final class NpyArray implements NumericArray {
  private static final int CHUNK_ELEMENTS = 1 << 13;

  private final InputStream in;
  private final NpyHeader header;
  private final int elements;

  /** Reads the header. The file's size, which a pipe does not have, exposes a false one early. */
  NpyArray(InputStream stream, long fileSize) throws IOException {
    BoundedInputStream counted = BoundedInputStream.builder().setInputStream(stream).get();
    in = counted;
    header = NpyHeader.read(counted);
    elements = (int) Shapes.elements(header.shape());
    if (fileSize > 0) {
      requireDataBytes(fileSize - counted.getCount());
    }
  }

  /** Gives some elements as little-endian bytes. */
  interface Source {
    byte[] bytes(int first, int count);
  }

  /** Writes little-endian, row-major data. */
  static void write(OutputStream out, NpyType type, List<Integer> shape, Source source)
      throws IOException {
    out.write(new NpyHeader(type, ByteOrder.LITTLE_ENDIAN, false, shape).toBytes());
    long count = Shapes.elements(shape);
    for (long first = 0; first < count; first += CHUNK_ELEMENTS) {
      out.write(source.bytes((int) first, (int) Math.min(CHUNK_ELEMENTS, count - first)));
    }
  }

  @Override
  public List<Integer> shape() {
    return header.shape();
  }

  @Override
  public void readInto(Sink sink) throws IOException {
    NpyType type = header.type();
    int[] axes = shape().stream().mapToInt(Integer::intValue).toArray();
    for (int start = 0; start < elements; start += CHUNK_ELEMENTS) {
      int end = Math.min(elements, start + CHUNK_ELEMENTS);
      byte[] bytes = in.readNBytes((end - start) * type.bytes);
      if (bytes.length < (end - start) * type.bytes) {
        requireDataBytes((long) start * type.bytes + bytes.length);
      }
      ByteBuffer chunk = ByteBuffer.wrap(bytes).order(header.order());
      for (int stored = start; stored < end; stored++) {
        sink.put(header.fortranOrder() ? rowMajor(stored, axes) : stored, type.read(chunk));
      }
    }
  }

  private static int rowMajor(int columnMajor, int[] axes) {
    int rest = columnMajor;
    int element = 0;
    for (int length : axes) {
      element = element * length + rest % length;
      rest /= length;
    }
    return element;
  }

  private void requireDataBytes(long present) throws IOException {
    long needed = (long) elements * header.type().bytes;
    if (present != needed) {
      throw new IOException(
          "it %s: the shape %s needs %d bytes of data, and there are %d"
              .formatted(
                  present < needed ? "is truncated" : "holds more than its one array",
                  shape(),
                  needed,
                  present));
    }
  }
}
