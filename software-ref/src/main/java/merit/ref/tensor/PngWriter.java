package merit.ref.tensor;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Saves a tensor's values as PNG samples: 8 bits if they all fit, and otherwise 16. */
final class PngWriter {
  private static final int LARGEST_SAMPLE = 65535;

  private PngWriter() {}

  static ImageLayout layout(List<Integer> shape) throws IOException {
    return ImageLayout.of(shape)
        .orElseThrow(
            () ->
                new IOException(
                    "the shape %s is not an image of 1 to 4 channels; save it as .npy"
                        .formatted(shape)));
  }

  static void write(OutputStream out, Tensor tensor) throws IOException {
    ImageLayout layout = layout(tensor.shape());
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(layout.hasColour() ? ColorSpace.CS_sRGB : ColorSpace.CS_GRAY),
            layout.hasAlpha(),
            false,
            layout.hasAlpha() ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            largest(tensor) > 255 ? DataBuffer.TYPE_USHORT : DataBuffer.TYPE_BYTE);
    WritableRaster raster = model.createCompatibleWritableRaster(layout.width(), layout.height());
    for (int y = 0; y < layout.height(); y++) {
      for (int x = 0; x < layout.width(); x++) {
        for (int channel = 0; channel < layout.channels(); channel++) {
          raster.setSample(x, y, channel, tensor.at(layout.element(channel, y, x)));
        }
      }
    }
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      if (!ImageIO.write(new BufferedImage(model, raster, false, null), "png", stream)) {
        throw new IOException("this Java runtime has no PNG encoder");
      }
    }
  }

  private static int largest(Tensor tensor) throws IOException {
    int largest = 0;
    for (int element = 0; element < tensor.size(); element++) {
      int value = tensor.at(element);
      if (value < 0 || value > LARGEST_SAMPLE) {
        throw new IOException(
            "element %s is %d, and a PNG holds no %s; save it as .npy, or clamp it"
                .formatted(
                    Shapes.coordinates(tensor.shape(), element),
                    value,
                    value < 0 ? "negative value" : "value over " + LARGEST_SAMPLE));
      }
      largest = Math.max(largest, value);
    }
    return largest;
  }
}
