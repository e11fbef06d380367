package merit.verif.regression;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import merit.compiler.network.Origin;
import merit.ref.io.AtomicFiles;
import merit.verif.check.StoredJson;

/**
 * What a campaign, or a shard of it, found.
 *
 * @param coverage how many passing trials hit each bin of {@link FunctionalCoverage}
 */
public record Results(Origin origin, List<Case> cases, Map<String, Long> coverage) {
  static final StoredJson<Results> FORMAT =
      new StoredJson<>(Results.class, "the results of merit regress", 1);

  private static final int SHOWN_FAILURES = 10;
  private static final int SHOWN_BINS = 8;

  /**
   * What the shards of one campaign have in common.
   *
   * @param builds the flags of each build
   * @param code a digest of the generator, the compiler and the checks
   */
  public record Origin(long seed, int count, List<String> builds, String code) {}

  /**
   * One trial. The last three are empty if it passed.
   *
   * @param build its place in the origin's builds
   * @param redrawn the kernels that were drawn before this one and passed a compiler limit
   */
  public record Case(
      int number,
      int build,
      int redrawn,
      long cycles,
      long milliseconds,
      String failure,
      String message,
      String repeat) {

    public boolean failed() {
      return !failure.isEmpty();
    }

    public String describe() {
      return "kernel %d: %s: %s\n  repeat it with: %s".formatted(number, failure, message, repeat);
    }
  }

  public List<Case> failures() {
    return cases.stream().filter(Case::failed).toList();
  }

  /** Writes {@code name.json} for merging, {@code name.xml} for CI, and {@code name.txt}. */
  public void write(Path directory, String name) {
    StringBuilder table = new StringBuilder(summary() + "\n\nFunctional coverage, in trials:\n");
    coverage.forEach((bin, hits) -> table.append("%8d  %s\n".formatted(hits, bin)));
    AtomicFiles.writeString(directory.resolve(name + ".txt"), table.toString());
    JUnitReport.write(directory.resolve(name + ".xml"), this);
    FORMAT.write(directory.resolve(name + ".json"), this);
  }

  public String summary() {
    List<String> lines = new ArrayList<>();
    List<Case> failures = failures();
    failures.stream().limit(SHOWN_FAILURES).forEach(failure -> lines.add(failure.describe()));
    lines.add(
        "%,d kernel(s) on %d build(s), seed %d: %,d passed, %,d failed"
            .formatted(
                cases.size(),
                cases.stream().map(c -> origin.builds().get(c.build())).distinct().count(),
                origin.seed(),
                cases.size() - failures.size(),
                failures.size()));
    lines.add(
        "%,d cycles; %,d further kernel(s) were past a limit of the compiler and drawn again"
            .formatted(
                cases.stream().mapToLong(Case::cycles).sum(),
                cases.stream().mapToLong(Case::redrawn).sum()));
    List<String> empty =
        coverage.entrySet().stream().filter(e -> e.getValue() == 0).map(Map.Entry::getKey).toList();
    lines.add(
        "functional coverage: %d of %d bins"
                .formatted(coverage.size() - empty.size(), coverage.size())
            + (empty.isEmpty() || empty.size() > SHOWN_BINS ? "" : "; empty: " + empty));
    return String.join("\n", lines);
  }
}
