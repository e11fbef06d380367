package merit.sim.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Stream;
import merit.ref.ToolException;

/** Names for cache entries, made from their content. */
public final class Digest {
  private final MessageDigest sha;

  Digest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /**
   * A digest of the jars or class folders that hold these classes. A key that stands for generated
   * RTL needs it, or a changed generator would get the old build.
   */
  public static String ofCode(Class<?>... classes) {
    var digest = new Digest();
    for (Class<?> type : classes) {
      try {
        Path root = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
        try (Stream<Path> files = Files.walk(root)) {
          for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
            digest.add(root.relativize(file).toString()).add(Files.readAllBytes(file));
          }
        }
      } catch (IOException | URISyntaxException e) {
        throw new ToolException("cannot read the code of " + type.getName() + ": " + e, e);
      }
    }
    return digest.hex();
  }

  public static String ofText(String text) {
    return new Digest().add(text).hex();
  }

  Digest add(String text) {
    return add(text.getBytes(UTF_8));
  }

  Digest add(byte[] bytes) {
    sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    sha.update(bytes);
    return this;
  }

  String hex() {
    return HexFormat.of().formatHex(sha.digest(), 0, 16);
  }
}
