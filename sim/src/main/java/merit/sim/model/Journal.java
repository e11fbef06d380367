package merit.sim.model;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import merit.ref.io.AtomicFiles;

/**
 * Finished results, one a file, each named by all that decides it. So work that is started again,
 * or after its shards, finds its results here.
 */
public final class Journal {
  private static final String FOLDER = "runs";

  private final ObjectMapper json =
      new ObjectMapper()
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);
  private final List<Path> folders;
  private final String context;
  private final AtomicInteger reused = new AtomicInteger();

  /**
   * Reads from all folders, and writes to the first.
   *
   * @param context what all results depend on
   */
  public Journal(List<Path> folders, String context) {
    this.folders = List.copyOf(folders);
    this.context = Digest.ofText(context);
  }

  public Journal(Path folder, String context) {
    this(List.of(folder), context);
  }

  public <T> T recall(String question, Class<T> type, Supplier<T> work) {
    String name = Digest.ofText(context + type.getSimpleName() + question) + ".json";
    for (Path folder : folders) {
      try {
        T known = json.readValue(folder.resolve(FOLDER).resolve(name).toFile(), type);
        if (known != null) {
          reused.incrementAndGet();
          return known;
        }
      } catch (IOException missingOrDamaged) {
        // It is worked out again.
      }
    }
    T result = work.get();
    Path file = folders.get(0).resolve(FOLDER).resolve(name);
    AtomicFiles.writeString(file, json.valueToTree(result).toString());
    return result;
  }

  public int reused() {
    return reused.get();
  }
}
