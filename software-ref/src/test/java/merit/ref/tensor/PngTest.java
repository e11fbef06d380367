package merit.ref.tensor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.DeflaterInputStream;
import merit.ref.BadInputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files are put together byte by byte here, so that no image library checks itself. */
class PngTest {
  private Path file;

  @BeforeEach
  void nameFile(@TempDir Path directory) {
    file = directory.resolve("image.PNG");
  }

  @ParameterizedTest
  @CsvSource({
    // colour type, bits, extra chunks, one row of two pixels, shape, values
    "0,  1, gAMA=000186a0, 40,               1 2,   0 1",
    "0,  2, tRNS=0003,     e0,               1 2,   3 2",
    "0,  4, gAMA=0000b18f, 7c,               1 2,   7 12",
    "0,  8, gAMA=0000b18f, 0780,             1 2,   7 128",
    "0, 16, gAMA=0000b18f, 01027fff,         1 2,   258 32767",
    "0,  8, sRGB=00,       0780,             3 1 2, 7 128 7 128 7 128",
    "4,  8, sRGB=00,       07018002,         2 1 2, 7 128 1 2",
    "4,  8, sRGB=00,       07ff80ff,         1 2,   7 128",
    "2,  8, gAMA=0000b18f, 010203040506,     3 1 2, 1 4 2 5 3 6",
    "2,  8, gAMA=0000b18f, 010203040506,     1 2 3, 1 2 3 4 5 6",
    "2,  8, sRGB=00,       090909050505,     1 2,   9 5",
    "2, 16, sRGB=00,       010000020003000400050600, 3 1 2, 256 4 2 5 3 1536",
    "6,  8, sRGB=00,       0102030004050680, 4 1 2, 1 4 2 5 3 6 0 128",
    "6,  8, sRGB=00,       010203ff040506ff, 3 1 2, 1 4 2 5 3 6",
    "3,  4, PLTE=0a0b0c141516, 10,           3 1 2, 20 10 21 11 22 12",
    "3,  8, PLTE=0a0a0a141414, 0100,         1 2,   20 10",
    "3,  1, PLTE=0a0b0c141516 tRNS=07, 80,   4 1 2, 20 10 21 11 22 12 255 7",
  })
  void givesTheStoredSamples(
      int colourType, int bits, String chunks, String row, String shape, String values)
      throws IOException {
    save(2, 1, colourType, bits, chunks, row);
    short[] data = TensorFiles.read(file, "I", numbers(shape), ElementType.INT16).data();
    assertThat(Arrays.toString(data)).isEqualTo(numbers(values).toString());
  }

  @ParameterizedTest
  @CsvSource({
    "2,      1, 0, 16, 00018000,     'element [0, 1] is 32768, which does not fit int16'",
    "2,      1, 2,  8, 090909050506, 'colour at row 0, column 1'",
    "2,      1, 4,  8, 07fe80ff,     'transparency at row 0, column 0'",
    "1,      2, 0,  8, 07,           'the PNG is damaged'",
    "3,      1, 2,  8, 00,           'its shape is [3, 1, 3], but ''I'' has the shape [1, 2]'",
    "999999, 999999, 0, 8, 00,       'claims 999999 by 999999 pixels; the limit'",
    "9999,   9999, 0, 8, 00,         'the data is missing'",
  })
  void refusesWhatWouldBeMisread(
      int width, int height, int colourType, int bits, String row, String message)
      throws IOException {
    save(width, height, colourType, bits, "sRGB=00", row);
    assertThatThrownBy(() -> TensorFiles.read(file, "I", List.of(1, 2), ElementType.INT16))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesEveryTruncationAndEveryDamagedByte() throws IOException {
    save(2, 1, 0, 8, "sRGB=00", "0780");
    byte[] whole = Files.readAllBytes(file);
    for (int place = 0; place < whole.length; place++) {
      byte[] damaged = whole.clone();
      damaged[place] ^= (byte) 0x81;
      for (byte[] bytes : List.of(damaged, Arrays.copyOf(whole, place))) {
        Files.write(file, bytes);
        assertThatThrownBy(() -> TensorFiles.read(file)).isInstanceOf(BadInputException.class);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "5 7, 255",
    "5 7, 32767",
    "2 5 7, 255",
    "1 3 5 7, 255",
    "5 7 3, 999",
    "4 5 7, 999",
    "9, 1"
  })
  void whatIsWrittenReadsBack(String shape, int largest) {
    Tensor tensor = Tensor.random(numbers(shape), 1, 0, largest);
    TensorFiles.write(file, tensor);
    assertThat(TensorFiles.read(file, "I", tensor.shape(), tensor.type())).isEqualTo(tensor);
  }

  @Test
  void writesNothingThatAPngCannotHold() {
    assertThatThrownBy(() -> TensorFiles.write(file, new Tensor(List.of(2), new short[] {1, -4})))
        .hasMessageContaining("element [1] is -4");
    assertThatThrownBy(() -> TensorFiles.requireWritable(file, List.of(5, 6, 7)))
        .hasMessageContaining("[5, 6, 7] is not an image");
    assertThat(file.getParent()).isEmptyDirectory();
  }

  private void save(int width, int height, int colourType, int bits, String chunks, String row)
      throws IOException {
    HexFormat hex = HexFormat.of();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(hex.parseHex("89504e470d0a1a0a"));
    String header = "%08x%08x%02x%02x000000".formatted(width, height, bits, colourType);
    out.write(chunk("IHDR", hex.parseHex(header)));
    for (String chunk : chunks.split(" ", -1)) {
      out.write(chunk(chunk.substring(0, 4), hex.parseHex(chunk.substring(5))));
    }
    try (var deflated =
        new DeflaterInputStream(new ByteArrayInputStream(hex.parseHex("00" + row)))) {
      out.write(chunk("IDAT", deflated.readAllBytes()));
    }
    out.write(chunk("IEND", new byte[0]));
    Files.write(file, out.toByteArray());
  }

  private static byte[] chunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
    chunk.putInt(data.length).put(type.getBytes(ISO_8859_1)).put(data);
    CRC32 crc = new CRC32();
    crc.update(chunk.array(), 4, data.length + 4);
    return chunk.putInt((int) crc.getValue()).array();
  }

  private static List<Integer> numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).map(Integer::valueOf).toList();
  }
}
