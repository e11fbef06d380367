package merit.onnx.picture;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import merit.ref.io.FileErrors;
import merit.ref.kernel.Limits;
import merit.ref.tensor.FloatTensor;

/** Decodes a JPEG as stored, without its colour profile, and turns it as its EXIF data says. */
final class Jpeg {
  private static final short START_OF_IMAGE = (short) 0xFFD8;
  private static final int START_OF_SCAN = 0xDA;
  private static final int EXIF = 0xE1;
  private static final int COLOUR_PROFILE = 0xE2;
  private static final int ORIENTATION_TAG = 0x0112;
  private static final byte[] EXIF_NAME = {'E', 'x', 'i', 'f', 0, 0};

  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();

  /** From 1, upright, to 8. */
  private int orientation = 1;

  private Jpeg(byte[] file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(file);
    kept.write(file, 0, bytes.position(Short.BYTES).position());
    try {
      while (true) {
        int start = bytes.position();
        int marker = bytes.getShort();
        while ((byte) marker == (byte) 0xFF) {
          marker = bytes.get();
        }
        if ((marker & 0xFF) == START_OF_SCAN) {
          kept.write(file, start, file.length - start);
          return;
        }
        int length = bytes.getChar() - Short.BYTES;
        ByteBuffer segment = bytes.slice(bytes.position(), length);
        bytes.position(bytes.position() + length);
        if ((marker & 0xFF) == EXIF) {
          readOrientation(segment);
        } else if ((marker & 0xFF) != COLOUR_PROFILE) {
          kept.write(file, start, bytes.position() - start);
        }
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new IOException("the JPEG is damaged or cut short", e);
    }
  }

  /** By its first bytes, since files often have the wrong ending. */
  static boolean isJpeg(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(Short.BYTES);
      return start.length == Short.BYTES && ByteBuffer.wrap(start).getShort() == START_OF_IMAGE;
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  /** As [channels, height, width]. */
  static FloatTensor read(Path file) {
    try {
      Jpeg jpeg = new Jpeg(Files.readAllBytes(file));
      return jpeg.upright(jpeg.decode().getRaster());
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private void readOrientation(ByteBuffer segment) {
    if (segment.limit() < EXIF_NAME.length
        || !segment.slice(0, EXIF_NAME.length).equals(ByteBuffer.wrap(EXIF_NAME))) {
      return;
    }
    ByteBuffer tiff = segment.position(EXIF_NAME.length).slice();
    tiff.order(tiff.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int directory = tiff.getInt(4);
    for (int entry = 0; entry < tiff.getChar(directory); entry++) {
      int place = directory + Short.BYTES + 12 * entry;
      if (tiff.getChar(place) == ORIENTATION_TAG) {
        int told = tiff.getChar(place + 8);
        orientation = told >= 1 && told <= 8 ? told : 1;
      }
    }
  }

  /** ImageIO only warns of missing data, and fills it with grey. */
  private BufferedImage decode() throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
    List<String> losses = new ArrayList<>();
    reader.addIIOReadWarningListener(
        (source, warning) -> {
          if (!warning.matches("(?is).*(extraneous|JFIF|thumbnail).*")) {
            losses.add(warning);
          }
        });
    BufferedImage image;
    try (ImageInputStream in =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(kept.toByteArray()))) {
      reader.setInput(in);
      if (3L * reader.getWidth(0) * reader.getHeight(0) > Limits.ELEMENTS) {
        throw new IOException("it is past the limit of 2^28 elements");
      }
      image = reader.read(0);
    } catch (IOException | RuntimeException e) {
      throw new IOException("the JPEG cannot be decoded: " + e.getMessage(), e);
    } finally {
      reader.dispose();
    }
    if (!losses.isEmpty()) {
      throw new IOException("the JPEG is damaged or cut short: " + losses.get(0));
    } else if (image.getRaster().getNumBands() > 3) {
      throw new IOException("the JPEG is CMYK; save it as RGB");
    }
    return image;
  }

  private FloatTensor upright(Raster raster) {
    boolean swaps = orientation >= 5;
    boolean flipsX = List.of(2, 3, 7, 8).contains(orientation);
    boolean flipsY = List.of(3, 4, 6, 7).contains(orientation);
    int width = swaps ? raster.getHeight() : raster.getWidth();
    int height = swaps ? raster.getWidth() : raster.getHeight();
    float[] values = new float[raster.getNumBands() * height * width];
    for (int at = 0; at < values.length; at++) {
      int x = swaps ? at / width % height : at % width;
      int y = swaps ? at % width : at / width % height;
      values[at] =
          raster.getSampleFloat(
              flipsX ? raster.getWidth() - 1 - x : x,
              flipsY ? raster.getHeight() - 1 - y : y,
              at / width / height);
    }
    return new FloatTensor(List.of(raster.getNumBands(), height, width), values);
  }
}
