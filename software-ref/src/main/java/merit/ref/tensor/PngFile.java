package merit.ref.tensor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/**
 * The chunks of a PNG, checked before ImageIO decodes them: it verifies no checksum, and it
 * allocates whatever the header claims. Chunks that could alter the stored samples are dropped.
 */
final class PngFile {
  private static final String SIGNATURE = "\u0089PNG\r\n\u001a\n";
  private static final int HEADER_BYTES = 13;
  private static final int PALETTE_COLOUR_TYPE = 3;

  /** Deflate cannot shrink data by more than this factor. */
  private static final int MAX_COMPRESSION = 1032;

  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private final ByteBuffer header;
  private boolean paletteHasAlpha;

  PngFile(InputStream in) throws IOException {
    byte[] signature = in.readNBytes(SIGNATURE.length());
    if (!new String(signature, ISO_8859_1).equals(SIGNATURE)) {
      throw new IOException("its name ends in .png, but it is not a PNG image");
    }
    kept.write(signature);
    Chunk chunk = new Chunk(in);
    if (!chunk.type.equals("IHDR") || chunk.data.length != HEADER_BYTES) {
      throw new IOException("the PNG is damaged: it does not start with its header");
    }
    header = ByteBuffer.wrap(chunk.data);
    keep(chunk);
    while (!chunk.type.equals("IEND")) {
      chunk = new Chunk(in);
      if (chunk.type.matches(hasPalette() ? "IDAT|IEND|PLTE|tRNS" : "IDAT|IEND")) {
        keep(chunk);
        paletteHasAlpha |= chunk.type.equals("tRNS");
      }
    }
    requirePlausibleSize();
  }

  int width() {
    return header.getInt(0);
  }

  int height() {
    return header.getInt(4);
  }

  boolean hasPalette() {
    return header.get(9) == PALETTE_COLOUR_TYPE;
  }

  /** The channels of the stored colour type. A palette stands for RGB, or RGBA with its tRNS. */
  int channels() {
    boolean colour = (header.get(9) & 2) != 0;
    boolean alpha = (header.get(9) & 4) != 0 || paletteHasAlpha;
    return (colour ? 3 : 1) + (alpha ? 1 : 0);
  }

  int bitDepth() {
    return header.get(8);
  }

  BufferedImage decode() throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
    try (ImageInputStream in =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(kept.toByteArray()))) {
      reader.setInput(in);
      return reader.read(0);
    } catch (IOException | RuntimeException e) {
      if (e.getCause() instanceof OutOfMemoryError outOfMemory) {
        throw outOfMemory;
      }
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new IOException("the PNG is damaged: " + cause.getMessage(), e);
    } finally {
      reader.dispose();
    }
  }

  private void keep(Chunk chunk) throws IOException {
    kept.write(chunk.start);
    kept.write(chunk.data);
    kept.write(chunk.checksum);
  }

  private void requirePlausibleSize() throws IOException {
    long pixels = (long) width() * height();
    String claim =
        "its header claims %s by %s pixels"
            .formatted(Integer.toUnsignedString(width()), Integer.toUnsignedString(height()));
    if (width() <= 0 || height() <= 0 || pixels > Shapes.MAX_ELEMENTS) {
      throw new IOException(claim + "; the limit is from 1 to 2^28 in all");
    } else if (pixels * bitDepth() / Byte.SIZE > (long) kept.size() * MAX_COMPRESSION) {
      throw new IOException("the PNG is damaged: " + claim + ", but the data is missing");
    }
  }

  private static final class Chunk {
    final byte[] start;
    final String type;
    final byte[] data;
    final byte[] checksum;

    Chunk(InputStream in) throws IOException {
      start = exactly(in, 8);
      type = new String(start, 4, 4, ISO_8859_1);
      data = exactly(in, ByteBuffer.wrap(start).getInt());
      checksum = exactly(in, 4);
      CRC32 crc = new CRC32();
      crc.update(start, 4, 4);
      crc.update(data);
      if ((int) crc.getValue() != ByteBuffer.wrap(checksum).getInt()) {
        throw new IOException("the PNG is damaged: a checksum is wrong");
      }
    }

    private static byte[] exactly(InputStream in, int count) throws IOException {
      byte[] bytes = in.readNBytes(Math.max(count, 0));
      if (bytes.length != count) {
        throw new IOException("the PNG is truncated");
      }
      return bytes;
    }
  }
}
