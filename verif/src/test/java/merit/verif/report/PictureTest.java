package merit.verif.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PictureTest {
  private static Raster pixels(Picture picture) throws IOException {
    String data = picture.html().replaceAll("(?s).*base64,|\".*", "");
    return ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(data))).getRaster();
  }

  private static int[] pixel(Picture picture, int x, int y) throws IOException {
    return pixels(picture).getPixel(x, y, (int[]) null);
  }

  private static Picture ramp(Integer... shape) {
    return new Picture("I", List.of(shape), at -> at % 200);
  }

  @ParameterizedTest
  @EnumSource(ElementType.class)
  void theWholeRangeOfATypeRunsFromBlackToWhite(ElementType type) throws IOException {
    long step = ((long) type.max() - type.min()) / 255;
    Picture picture =
        Picture.of(
            "<I>", Tensor.generate(List.of(16, 16), type, at -> (int) (type.min() + at * step)));
    assertThat(pixel(picture, 3, 5)).containsExactly(83);
    assertThat(picture.html())
        .contains("black is " + type.min() + ", white is " + type.max())
        .doesNotContain("<I>");
  }

  @Test
  void pixelsKeepTheirValuesInEachLayout() throws IOException {
    assertThat(pixel(ramp(3, 16, 20), 2, 1)).containsExactly(22, 142, 62);
    assertThat(pixel(ramp(16, 20, 3), 2, 1)).containsExactly(66, 67, 68);
    assertThat(pixel(ramp(2, 16, 20), 22, 1)).containsExactly(142);
    assertThat(pixel(ramp(3, 1, 16, 20), 2, 1)).containsExactly(22);
  }

  @Test
  void fractionsAreStretchedPastValuesThatAreNotFinite() throws IOException {
    Picture picture =
        new Picture("x", List.of(16, 16), at -> at == 9 ? Double.POSITIVE_INFINITY : at / 510.0);
    assertThat(pixel(picture, 4, 0)).containsExactly(4);
    assertThat(picture.html()).contains("white is 0.5<");
    assertThat(new Picture("x", List.of(16, 16), at -> Double.NaN).html()).contains("<img");
  }

  @Test
  void aLargeImageIsThinned() throws IOException {
    assertThat(pixels(ramp(1000, 2000)).getWidth()).isEqualTo(667);
  }

  @Test
  void filtersListsAndFeatureMapsAreNotShown() {
    assertThat(List.of(ramp(96, 3, 11, 11), ramp(4096), ramp(32, 64, 64), ramp()))
        .allSatisfy(picture -> assertThat(picture.html()).isEmpty());
  }
}
