package merit.ref.tensor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import merit.ref.BadInputException;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterProperty;

class NpyTest {
  private final Path file;

  NpyTest() throws IOException {
    file = Files.createTempFile("merit", ".npy");
  }

  @AfterProperty
  void deleteFile() throws IOException {
    Files.deleteIfExists(file);
  }

  @Property(tries = 60, seed = "1")
  void whatIsWrittenReadsBack(
      @ForAll @Size(max = 4) List<@IntRange(min = 1, max = 14) Integer> shape, @ForAll long seed) {
    Tensor tensor = Tensor.random(shape, seed, -32768, 32767);
    TensorFiles.write(file, tensor);
    assertThat(TensorFiles.read(file, "T", shape, ElementType.INT16)).isEqualTo(tensor);
  }

  @Property(tries = 300, seed = "2")
  void everyTypeOrderAndVersionGivesTheSameTensor(
      @ForAll NpyType type,
      @ForAll boolean bigEndian,
      @ForAll boolean fortran,
      @ForAll @IntRange(min = 1, max = 3) int version,
      @ForAll long seed)
      throws IOException {
    int lowest = type.code.matches("[bu].") ? 0 : -128;
    Tensor tensor = Tensor.random(List.of(2, 3, 4), seed, lowest, type == NpyType.BOOL ? 1 : 127);
    ByteBuffer data = ByteBuffer.allocate(24 * type.bytes);
    data.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int n = 0; n < 24; n++) {
      put(data, type, fortran ? tensor.get(n % 2, n / 2 % 3, n / 6) : tensor.data()[n]);
    }
    save(version, (bigEndian ? ">" : "<") + type.code, fortran, "2, 3, 4", data.array());
    assertThat(TensorFiles.read(file)).isEqualTo(tensor);
  }

  @Property(tries = 600, seed = "3")
  void damageIsReadOrRefusedButNeverCrashes(
      @ForAll @IntRange(max = 139) int place, @ForAll byte value, @ForAll boolean cut)
      throws IOException {
    TensorFiles.write(file, Tensor.random(List.of(2, 3), 1));
    byte[] bytes = Files.readAllBytes(file);
    bytes[place] = value;
    Files.write(file, cut ? Arrays.copyOf(bytes, place) : bytes);
    Throwable thrown = catchThrowable(() -> TensorFiles.read(file));
    if (cut || thrown != null) {
      assertThat(thrown).isInstanceOf(BadInputException.class).hasMessageStartingWith(file + ": ");
    }
  }

  @Example
  void writesTheBytesThatNumpyDefines() throws IOException {
    TensorFiles.write(file, new FloatTensor(List.of(2), new float[] {1.5f, -2}));
    String header = "{'descr': '<f4', 'fortran_order': False, 'shape': (2,), }";
    assertThat(Files.readString(file, ISO_8859_1))
        .isEqualTo("\u0093NUMPY\1\0v\0" + "%-117s\n".formatted(header) + "\0\0\u00c0?\0\0\0\u00c0");
    assertThat(TensorFiles.readFloats(file).data()).containsExactly(1.5f, -2);
  }

  @Example
  void refusesValuesRatherThanTruncateThem() throws IOException {
    assertRefused(">i4", "1, 2", "0000000100008000", "element [0, 1] is 32768, which does not fit");
    assertRefused(">u2", "1,", "ffff", "element [0] is 65535, which does not fit");
    assertRefused(">u8", "1,", "ffffffffffffffff", "does not fit int16");
    assertRefused(">i8", "1,", "0000000100000001", "is 4294967297, which");
    assertRefused(">f4", "2,", "3f8000003dcccccd", "element [1] is 0.1, a fraction; scale");
    assertRefused(">f2", "1,", "7e00", "element [0] is NaN");
  }

  @Example
  void refusesFalseHeaders() throws IOException {
    assertRefused("<i2", "1000000, 1000000", "", "has 1000000000000 elements; the limit is 2^28");
    assertRefused("<f8", "16384, 16384", "00", "it is truncated");
    assertRefused("<i2", "1,", "00000000", "holds more than its one array");
    assertRefused("<i2", "-1,", "", "no valid 'shape'");
    assertRefused("<c8", "1,", "", "it holds the type <c8");
    assertRefused("|O", "1,", "", "it holds the type |O");
  }

  @Example
  void aWrongShapeNamesBoth() {
    TensorFiles.write(file, Tensor.random(List.of(2, 3), 1));
    assertThatThrownBy(() -> TensorFiles.read(file, "A", List.of(3, 2), ElementType.INT16))
        .hasMessage(file + ": its shape is [2, 3], but 'A' has the shape [3, 2]");
  }

  private void assertRefused(String type, String shape, String hex, String message)
      throws IOException {
    save(1, type, false, shape, HexFormat.of().parseHex(hex));
    assertThatThrownBy(() -> TensorFiles.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private void save(int version, String type, boolean fortran, String shape, byte[] data)
      throws IOException {
    String text =
        "{'shape': (%s), \"descr\": '%s', 'fortran_order':%s}\n"
            .formatted(shape, type, fortran ? "True" : "False");
    String length = (char) text.length() + (version == 1 ? "\0" : "\0\0\0");
    String start = "\u0093NUMPY" + (char) version + "\0" + length + text;
    Files.writeString(file, start + new String(data, ISO_8859_1), ISO_8859_1);
  }

  private static void put(ByteBuffer data, NpyType type, short value) {
    int single = Float.floatToIntBits(value);
    int half = (single >>> 31 << 15) | (((single & 0x7fffffff) >> 13) - (112 << 10));
    switch (type) {
      case BOOL, INT8, UINT8 -> data.put((byte) value);
      case INT16, UINT16 -> data.putShort(value);
      case INT32, UINT32 -> data.putInt(value);
      case INT64, UINT64 -> data.putLong(value);
      case FLOAT16 -> data.putShort((short) (value == 0 ? 0 : half));
      case FLOAT32 -> data.putFloat(value);
      case FLOAT64 -> data.putDouble(value);
    }
  }
}
