package merit.verif.check;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import merit.ref.BadInputException;
import merit.ref.io.AtomicFiles;
import merit.ref.io.FileErrors;

/** A record as a JSON file with a {@code formatVersion}. Every key must be there. */
public record StoredJson<T>(Class<T> type, String what, int version) {
  private static final String VERSION_KEY = "formatVersion";
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  public void write(Path file, T value) {
    ObjectNode root = JSON.createObjectNode().put(VERSION_KEY, version);
    root.setAll(JSON.<ObjectNode>valueToTree(value));
    AtomicFiles.writeString(file, root.toPrettyString() + "\n");
  }

  public T read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      if (!(JSON.readTree(in) instanceof ObjectNode root) || !root.has(VERSION_KEY)) {
        throw new BadInputException(file + ": not " + what + ": it has no " + VERSION_KEY);
      }
      JsonNode found = root.remove(VERSION_KEY);
      if (!found.isInt() || found.intValue() != version) {
        throw new BadInputException(
            file + ": this release reads format version " + version + ", not " + found);
      }
      return JSON.treeToValue(root, type);
    } catch (JsonProcessingException e) {
      throw new BadInputException(file + ": not " + what + ": " + reason(e), e);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  /** Jackson's own messages name Java classes. */
  private static String reason(JsonProcessingException e) {
    if (e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
      String key =
          mapping.getPath().stream()
              .map(step -> Objects.requireNonNullElse(step.getFieldName(), "" + step.getIndex()))
              .collect(Collectors.joining("."));
      return "the key '" + key + "' is missing, unknown or has a wrong value";
    }
    return "the JSON is cut short or damaged"
        + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr());
  }
}
