package merit.ref.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import merit.ref.BadInputException;
import org.apache.commons.io.ByteOrderMark;

/** Reads small text files in whatever encoding an editor saved them. */
public final class TextFiles {
  // UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);

  private TextFiles() {}

  /** The text of a file of at most 1 MB, {@linkplain #normalize normalized}. */
  public static String read(Path file) {
    return read(file, 1);
  }

  /** The same, for a kind of file that may be larger. */
  public static String read(Path file, int maxMegabytes) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(file, in, maxMegabytes);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  /** The same, from a stream that the caller has opened on the file. */
  public static String read(Path file, InputStream in, int maxMegabytes) throws IOException {
    int maxBytes = maxMegabytes << 20;
    byte[] bytes = in.readNBytes(maxBytes + 1);
    if (bytes.length > maxBytes) {
      throw new BadInputException(
          file + ": larger than " + maxMegabytes + " MB, the limit for a text file");
    }
    return normalize(new String(bytes, charset(bytes)));
  }

  /** Makes every line end a line feed and every unusual space plain, and drops invisible marks. */
  public static String normalize(String text) {
    return text.replaceAll("\r+\n|[\r\u0085\u2028\u2029]", "\n")
        .replaceAll("[\uFEFF\u200B\u2060]|\u001A\\z", "")
        .replaceAll("\\p{Zs}", " ");
  }

  private static Charset charset(byte[] bytes) {
    for (ByteOrderMark mark : MARKS) {
      if (Arrays.equals(Arrays.copyOf(bytes, mark.length()), mark.getBytes())) {
        return Charset.forName(mark.getCharsetName());
      }
    }
    if (bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return bytes[0] == 0 ? UTF_16BE : UTF_16LE;
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return UTF_8;
    } catch (CharacterCodingException e) {
      // Only comments and spaces lie outside ASCII, so the exact code page cannot change a result.
      return Charset.forName("windows-1252");
    }
  }
}
