package merit.verif.report;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.ImageLayout;
import merit.ref.tensor.Tensor;

/** A tensor of any type, which a page shows if it has the shape of an image or a batch of them. */
public record Picture(String label, List<Integer> shape, IntToDoubleFunction element) {
  /** Anything narrower is more likely a filter or a list. */
  private static final int SHORTEST_SIDE = 16;

  private static final int LONGEST_SIDE = 768;
  private static final int SHOWN_SIDE = 400;
  private static final int WHITE = 255;

  /** Values that stay below this would look black if they were taken as 8-bit pixels. */
  private static final int DARK = 16;

  public static Picture of(String label, Tensor tensor) {
    return new Picture(label, tensor.shape(), tensor::at);
  }

  public static Picture of(String label, FloatTensor tensor) {
    return new Picture(label, tensor.shape(), at -> tensor.data()[at]);
  }

  /** Empty if this is no image. */
  String html() {
    return ImageLayout.of(isBatch() ? shape.subList(1, shape.size()) : shape)
        .filter(layout -> Math.min(layout.height(), layout.width()) >= SHORTEST_SIDE)
        .map(this::figure)
        .orElse("");
  }

  private boolean isBatch() {
    return shape.size() > 3;
  }

  private String figure(ImageLayout layout) {
    DoubleSummaryStatistics range =
        IntStream.range(0, layout.channels() * layout.height() * layout.width())
            .mapToDouble(element)
            .filter(Double::isFinite)
            .summaryStatistics();
    boolean arePixels = range.getMin() >= 0 && range.getMax() >= DARK && range.getMax() <= WHITE;
    boolean stretches = !arePixels && range.getMin() < range.getMax();
    double black = stretches ? range.getMin() : 0;
    double white = stretches ? range.getMax() : WHITE;
    BufferedImage image = draw(layout, at -> (element.applyAsDouble(at) - black) / (white - black));
    String caption =
        "%s%s: %sblack is %s, white is %s"
            .formatted(
                label,
                shape,
                isBatch() && shape.get(0) > 1 ? "the first image; " : "",
                number(black),
                number(white));
    int zoom = Math.max(1, SHOWN_SIDE / Math.max(image.getWidth(), image.getHeight()));
    return "<figure><img alt=\"%s\" width=\"%s\" src=\"data:image/png;base64,%s\"><figcaption>%s</figcaption></figure>\n"
        .formatted(
            Markup.escape(label), zoom * image.getWidth(), png(image), Markup.escape(caption));
  }

  /** Three channels are colours, and any others lie side by side. A large image is thinned. */
  private static BufferedImage draw(ImageLayout layout, IntToDoubleFunction brightness) {
    boolean isColour = layout.channels() == 3;
    int planes = isColour ? 1 : layout.channels();
    int step = (Math.max(layout.height(), planes * layout.width()) - 1) / LONGEST_SIDE + 1;
    int width = (layout.width() - 1) / step + 1;
    int height = (layout.height() - 1) / step + 1;
    BufferedImage image =
        new BufferedImage(
            planes * width,
            height,
            isColour ? BufferedImage.TYPE_3BYTE_BGR : BufferedImage.TYPE_BYTE_GRAY);
    for (int channel = 0; channel < layout.channels(); channel++) {
      int left = isColour ? 0 : channel * width;
      for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
          double level = brightness.applyAsDouble(layout.element(channel, y * step, x * step));
          int sample = (int) Math.round(WHITE * Math.max(0, Math.min(1, level)));
          image.getRaster().setSample(left + x, y, isColour ? channel : 0, sample);
        }
      }
    }
    return image;
  }

  private static String png(BufferedImage image) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  private static String number(double value) {
    MathContext digits = new MathContext(value == Math.rint(value) ? 10 : 3);
    return new BigDecimal(value, digits).stripTrailingZeros().toPlainString();
  }
}
