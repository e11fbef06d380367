package merit.ref.tensor;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.util.List;

/**
 * The stored samples of a PNG, in a tensor's layout. Channels are added or dropped only where that
 * loses nothing: grey to colour and back, and an alpha that is opaque everywhere.
 */
final class PngArray implements NumericArray {
  private static final int ALPHA = 3;

  private final PngFile file;
  private final ImageLayout layout;
  private final List<Integer> shape;

  private PngArray(PngFile file, ImageLayout layout, List<Integer> shape) {
    this.file = file;
    this.layout = layout;
    this.shape = shape;
  }

  /** In the wanted shape if the image can fill it, or else in its own. */
  static PngArray fitted(PngFile file, List<Integer> wanted) throws IOException {
    var layout = ImageLayout.matching(wanted, file.height(), file.width());
    if (!wanted.isEmpty() && layout.isPresent()) {
      return new PngArray(file, layout.get(), wanted);
    }
    ImageLayout own = new ImageLayout(file.channels(), file.height(), file.width(), false);
    if (Shapes.elements(own.shape()) > Shapes.MAX_ELEMENTS) {
      throw new IOException("its shape " + own.shape() + " is past the limit of 2^28 elements");
    }
    return new PngArray(file, own, own.shape().subList(own.channels() == 1 ? 1 : 0, 3));
  }

  @Override
  public List<Integer> shape() {
    return shape;
  }

  @Override
  public void readInto(Sink sink) throws IOException {
    BufferedImage image = file.decode();
    int opaque = file.hasPalette() ? 255 : (1 << file.bitDepth()) - 1;
    int[] rgba = new int[4];
    for (int y = 0; y < layout.height(); y++) {
      for (int x = 0; x < layout.width(); x++) {
        pixel(image, x, y, opaque, rgba);
        if (!layout.hasColour() && (rgba[0] != rgba[1] || rgba[0] != rgba[2])) {
          throw lost("colour", y, x, "convert it to grey, or give the tensor 3 channels");
        } else if (!layout.hasAlpha() && rgba[ALPHA] != opaque) {
          throw lost("transparency", y, x, "flatten it, or give the tensor an alpha channel");
        }
        for (int channel = 0; channel < layout.channels(); channel++) {
          boolean isAlpha = layout.hasAlpha() && channel == layout.channels() - 1;
          sink.put(layout.element(channel, y, x), rgba[isAlpha ? ALPHA : channel]);
        }
      }
    }
  }

  private void pixel(BufferedImage image, int x, int y, int opaque, int[] rgba) {
    Raster raster = image.getRaster();
    raster.getPixel(x, y, rgba);
    int bands = raster.getNumBands();
    if (file.hasPalette()) {
      IndexColorModel palette = (IndexColorModel) image.getColorModel();
      int entry = rgba[0];
      rgba[0] = palette.getRed(entry);
      rgba[1] = palette.getGreen(entry);
      rgba[2] = palette.getBlue(entry);
      rgba[ALPHA] = palette.getAlpha(entry);
      return;
    }
    rgba[ALPHA] = bands % 2 == 0 ? rgba[bands - 1] : opaque;
    if (bands < 3) {
      rgba[1] = rgba[0];
      rgba[2] = rgba[0];
    }
  }

  private IOException lost(String what, int y, int x, String remedy) {
    return new IOException(
        "the image has %s at row %d, column %d, which the shape %s cannot hold; %s"
            .formatted(what, y, x, shape, remedy));
  }
}
