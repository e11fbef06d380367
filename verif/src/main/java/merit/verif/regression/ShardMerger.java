package merit.verif.regression;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import merit.ref.BadInputException;
import merit.ref.io.FileErrors;

/** Joins the shards of one campaign. Every kernel must be there exactly once. */
public final class ShardMerger {
  private ShardMerger() {}

  /** Takes shard files, and folders that hold them. */
  public static Results merge(List<Path> paths) {
    List<Path> files = paths.stream().flatMap(path -> filesAt(path).stream()).toList();
    Results.Origin origin = Results.FORMAT.read(files.get(0)).origin();
    TreeMap<Integer, Results.Case> cases = new TreeMap<>();
    Map<String, Long> coverage = new LinkedHashMap<>();
    for (Path file : files) {
      Results shard = Results.FORMAT.read(file);
      if (!shard.origin().equals(origin)) {
        throw new BadInputException(
            "%s and %s differ in their %s, so they are not shards of one run"
                .formatted(files.get(0), file, difference(origin, shard.origin())));
      }
      for (Results.Case one : shard.cases()) {
        if (!belongs(one, origin)) {
          throw new BadInputException(file + ": kernel " + one.number() + " is not of this run");
        } else if (cases.put(one.number(), one) != null) {
          throw new BadInputException(file + ": kernel " + one.number() + " is there twice");
        }
      }
      shard.coverage().forEach((bin, hits) -> coverage.merge(bin, hits, Long::sum));
    }
    requireAll(cases, origin.count());
    return new Results(origin, List.copyOf(cases.values()), coverage);
  }

  private static boolean belongs(Results.Case one, Results.Origin origin) {
    return one.number() >= 0
        && one.number() < origin.count()
        && one.build() >= 0
        && one.build() < origin.builds().size();
  }

  private static void requireAll(NavigableMap<Integer, Results.Case> cases, int count) {
    if (cases.size() < count) {
      int first =
          IntStream.range(0, count).filter(n -> !cases.containsKey(n)).findFirst().orElse(0);
      int last = Objects.requireNonNullElse(cases.higherKey(first), count) - 1;
      throw new BadInputException(
          "a shard is missing: %d of %d kernels have no result, among them %d to %d"
              .formatted(count - cases.size(), count, first, last));
    }
  }

  private static String difference(Results.Origin a, Results.Origin b) {
    if (a.seed() != b.seed()) {
      return "seed";
    } else if (a.count() != b.count()) {
      return "count";
    }
    return a.builds().equals(b.builds()) ? "build of MERIT itself" : "builds";
  }

  private static List<Path> filesAt(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> shards = Files.newDirectoryStream(path, "shard-*-of-*.json")) {
      shards.forEach(files::add);
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
    if (files.isEmpty()) {
      throw new BadInputException(path + ": holds no shard-I-of-N.json");
    }
    Collections.sort(files);
    return files;
  }
}
