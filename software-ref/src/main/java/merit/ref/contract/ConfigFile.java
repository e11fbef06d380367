package merit.ref.contract;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import merit.ref.BadInputException;
import merit.ref.Names;
import merit.ref.io.AtomicFiles;
import merit.ref.io.TextFiles;
import merit.ref.kernel.Position;

/** {@code config.json}: a build, stored. A key that is left out has its default. */
public final class ConfigFile {
  private static final int VERSION = 2;
  private static final String HARDWARE_FORMAT = "hardwareFormat";
  private static final List<String> KEYS =
      Stream.concat(
              Stream.of("formatVersion", HARDWARE_FORMAT),
              BuildOption.all().stream().map(BuildOption::key))
          .toList();

  private final Path file;
  private final String text;

  private ConfigFile(Path file) {
    this.file = file;
    text = TextFiles.read(file);
  }

  public static BuildConfig read(Path file) {
    return readBuilder(file).build();
  }

  /** The file's checked settings, in a builder that can take further ones. */
  public static BuildConfig.Builder readBuilder(Path file) {
    return new ConfigFile(file).settings();
  }

  /**
   * The descriptor format of the hardware that was generated with the file. Version 1 of the file
   * came with format 1, and a file with no version was written by hand.
   */
  public static int hardwareFormat(Path file) {
    ConfigFile config = new ConfigFile(file);
    JsonNode root = config.parse();
    int implied = root.path("formatVersion").asInt() == 1 ? 1 : Signature.FORMAT_VERSION;
    return root.has(HARDWARE_FORMAT)
        ? config.whole(HARDWARE_FORMAT, root.path(HARDWARE_FORMAT))
        : implied;
  }

  public static void write(Path file, BuildConfig build) {
    AtomicFiles.writeString(file, toJson(build));
  }

  public static String toJson(BuildConfig build) {
    return "{\n  \"formatVersion\": "
        + VERSION
        + ",\n  \"hardwareFormat\": "
        + Signature.FORMAT_VERSION
        + BuildOption.all().stream()
            .map(option -> entry(option, option.of(build)))
            .collect(Collectors.joining())
        + "\n}\n";
  }

  private static String entry(BuildOption option, int value) {
    String quote = option.isWord() ? "\"" : "";
    return ",\n  \"" + option.key() + "\": " + quote + option.text(value) + quote;
  }

  private BuildConfig.Builder settings() {
    JsonNode root = parse();
    if (!root.isObject()) {
      throw errorAt(0, "expected a JSON object such as {\"taus\": 4}");
    }
    int version =
        root.has("formatVersion") ? whole("formatVersion", root.path("formatVersion")) : VERSION;
    if (version < 1 || version > VERSION) {
      throw errorAt(
          "formatVersion",
          "this release reads format versions 1 to " + VERSION + ", not " + version);
    }
    BuildConfig.Builder builder = BuildConfig.builder();
    for (Map.Entry<String, JsonNode> setting : root.properties()) {
      apply(builder, setting.getKey(), setting.getValue());
    }
    try {
      builder.build();
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
    return builder;
  }

  private void apply(BuildConfig.Builder builder, String key, JsonNode value) {
    if (key.equals("formatVersion") || key.equals(HARDWARE_FORMAT)) {
      whole(key, value);
      return;
    }
    BuildOption option =
        BuildOption.all().stream()
            .filter(known -> known.key().equals(key))
            .findFirst()
            .orElseThrow(
                () -> errorAt(key, "unknown key '" + key + "'" + Names.suggestion(key, KEYS)));
    String text = option.isWord() ? value.asText() : String.valueOf(whole(key, value));
    try {
      option.set(
          builder, option.parse(value.isBoolean() ? (value.asBoolean() ? "yes" : "no") : text));
    } catch (BadInputException e) {
      throw errorAt(key, String.valueOf(e.getMessage()));
    }
  }

  private JsonNode parse() {
    try {
      return JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build()
          .readTree(text);
    } catch (JsonProcessingException e) {
      JsonLocation location = e.getLocation();
      // Jackson's messages go on to name its own classes and settings.
      String reason =
          e.getOriginalMessage()
              .replaceFirst(", from `[^`]*`", "")
              .replaceFirst("(?s)( \\(start marker| \\(bound as|: enable `|\\n).*", "");
      throw errorAt(location == null ? 0 : location.getCharOffset(), "not valid JSON: " + reason);
    }
  }

  private int whole(String key, JsonNode value) {
    if (!value.canConvertToExactIntegral() || !value.canConvertToInt()) {
      throw errorAt(key, "'" + key + "' must be a small whole number, written without quotes");
    }
    return value.intValue();
  }

  private BadInputException errorAt(String key, String message) {
    return errorAt(text.indexOf('"' + key + '"'), message);
  }

  private BadInputException errorAt(long offset, String message) {
    int inside = (int) Math.max(0, Math.min(text.length(), offset));
    return new Position(file.toString(), text, inside).error(message);
  }
}
