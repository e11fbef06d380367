package merit.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which whole networks {@code merit bench} runs, and where their files are. */
final class NetworkBenchOptions {
  private static final String VARIABLE = "MERIT_TEST_MODELS";

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "The folder with the networks' files (default: $$" + VARIABLE + ").")
  private @Nullable Path given;

  /** With no filter, a dense build runs all if it knows their folder. */
  List<NetworkBench.Model> unfiltered(BuildConfig build) {
    boolean wanted = given != null || (build.isDense() && found().isPresent());
    return wanted ? NetworkBench.MODELS : List.of();
  }

  /** Checks that all files are there, before any long run. */
  Path folder(List<NetworkBench.Model> models) {
    Path folder =
        found()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the networks' files are not part of MERIT; name their folder with --models or "
                            + VARIABLE
                            + " (see docs/test-models.md)"));
    for (NetworkBench.Model model : models) {
      if (!Files.isRegularFile(folder.resolve(model.file()))) {
        throw new BadInputException(
            folder.resolve(model.file())
                + ": no such file; docs/test-models.md says where it is from");
      }
    }
    return folder;
  }

  private Optional<Path> found() {
    return Optional.ofNullable(given)
        .or(
            () ->
                Optional.ofNullable(System.getenv(VARIABLE))
                    .filter(s -> !s.isEmpty())
                    .map(Path::of));
  }
}
