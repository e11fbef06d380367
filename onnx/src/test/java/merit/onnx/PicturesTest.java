package merit.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import merit.onnx.model.OnnxModel;
import merit.onnx.picture.Pictures;
import merit.ref.BadInputException;
import merit.ref.tensor.FloatTensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pictures as people save them. */
class PicturesTest {
  private static final int WIDTH = 32;
  private static final int HEIGHT = 16;

  @TempDir Path folder;

  private static OnnxModel.Input input(Integer... shape) {
    return new OnnxModel.Input("x", List.of(shape), true, DataType.FLOAT_VALUE);
  }

  /** Red rises to the right and green downwards, smoothly enough for a JPEG. */
  private Path save(String name, int type, int alpha) throws IOException {
    BufferedImage image = new BufferedImage(WIDTH, HEIGHT, type);
    for (int at = 0; at < WIDTH * HEIGHT; at++) {
      int x = at % WIDTH;
      int y = at / WIDTH;
      image.setRGB(x, y, alpha << 24 | (40 + 4 * x) << 16 | (60 + 6 * y) << 8 | 99);
    }
    Path file = folder.resolve(name);
    ImageIO.write(image, name.endsWith("png") ? "png" : "jpeg", file.toFile());
    return file;
  }

  private static FloatTensor read(Path file, Integer... shape) {
    return Pictures.read(file, input(shape), Pictures.Fit.EXACT);
  }

  @Test
  void anOpaqueAlphaIsDroppedAndAnyOtherIsRefused() throws IOException {
    FloatTensor plain = read(save("rgb.png", BufferedImage.TYPE_INT_RGB, 255), 1, HEIGHT, WIDTH, 3);
    assertThat(plain.data()).startsWith(40, 60, 99, 44, 60, 99);
    assertThat(read(save("rgba.png", BufferedImage.TYPE_INT_ARGB, 255), 1, HEIGHT, WIDTH, 3).data())
        .isEqualTo(plain.data());
    Path glass = save("glass.png", BufferedImage.TYPE_INT_ARGB, 254);
    assertThatThrownBy(() -> read(glass, 1, 3, HEIGHT, WIDTH)).hasMessageContaining("transparency");
  }

  /** Where each orientation puts the stored top left corner, and its neighbour in the top row. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, 0, 1, 0", "2, 1, 0, 0, 0", "3, 1, 1, 0, 1", "4, 0, 1, 1, 1",
    "5, 0, 0, 0, 1", "6, 1, 0, 1, 1", "7, 1, 1, 1, 0", "8, 0, 1, 0, 0"
  })
  void aJpegIsTurnedAsItsCameraSays(int orientation, int firstX, int firstY, int nextX, int nextY)
      throws IOException {
    byte[] jpeg = Files.readAllBytes(save("photo.jpg", BufferedImage.TYPE_INT_RGB, 255));
    ByteBuffer bytes = ByteBuffer.allocate(jpeg.length + 36).put(jpeg, 0, 2);
    bytes.putShort((short) 0xFFE1).putShort((short) 34).put("Exif\0\0".getBytes(UTF_8));
    boolean intel = orientation % 2 == 0;
    bytes.order(intel ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    bytes
        .put((intel ? "II" : "MM").getBytes(UTF_8))
        .putShort((short) 42)
        .putInt(8)
        .putShort((short) 1);
    bytes.putShort((short) 0x112).putShort((short) 3).putInt(1).putShort((short) orientation);
    bytes.put(new byte[6]).put(jpeg, 2, jpeg.length - 2);
    int width = orientation >= 5 ? HEIGHT : WIDTH;
    int height = WIDTH * HEIGHT / width;

    float[] rgb =
        read(Files.write(folder.resolve("IMG.JPEG"), bytes.array()), 1, height, width, 3).data();

    int first = 3 * (firstY * (height - 1) * width + firstX * (width - 1));
    int next = 3 * (nextY * (height - 1) * width + nextX * (width - 1));
    assertThat(Arrays.copyOfRange(rgb, first, first + 3))
        .containsExactly(new float[] {40, 60, 99}, within(8f));
    assertThat(Arrays.copyOfRange(rgb, next, next + 3))
        .containsExactly(new float[] {164, 60, 99}, within(8f));
  }

  @Test
  void aJpegThatIsCutShortIsNotFilledWithGrey() throws IOException {
    byte[] jpeg = Files.readAllBytes(save("photo.jpg", BufferedImage.TYPE_INT_RGB, 255));
    for (int length : new int[] {1, 2, 30, 300, jpeg.length - 20}) {
      Path cut = Files.write(folder.resolve("cut.jpg"), Arrays.copyOf(jpeg, length));
      assertThatThrownBy(() -> read(cut, 1, 3, HEIGHT, WIDTH))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("cut.jpg", "JPEG");
    }
  }

  @Test
  void aFolderIsABatchOfItsPictures() throws IOException {
    assertThatThrownBy(() -> read(folder, 1, 3, HEIGHT, WIDTH))
        .hasMessageContaining("no PNG or JPEG");
    Path first = save("a.png", BufferedImage.TYPE_INT_RGB, 255);
    save("b.jpg", BufferedImage.TYPE_BYTE_GRAY, 255);
    Files.writeString(folder.resolve("._a.png"), "not a picture");
    Files.writeString(folder.resolve("labels.txt"), "cat");
    FloatTensor batch = read(folder, 1, 3, HEIGHT, WIDTH);
    assertThat(batch.shape()).containsExactly(2, 3, HEIGHT, WIDTH);
    assertThat(batch.data()).startsWith(read(first, 1, 3, HEIGHT, WIDTH).data());
  }
}
