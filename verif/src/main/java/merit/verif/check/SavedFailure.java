package merit.verif.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import merit.ref.BadInputException;
import merit.ref.contract.ConfigFile;
import merit.ref.io.AtomicFiles;
import merit.ref.io.FileErrors;
import merit.ref.io.Shell;
import merit.ref.io.TextFiles;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;

/**
 * A failed trial as a folder: its kernel, its nests if it has any, its build and its conditions.
 */
public final class SavedFailure {
  static final String NESTS = "nests.merit";
  private static final String KERNEL = "kernel.merit";
  private static final String BUILD = "config.json";
  private static final String RECORD = "failure.json";

  private record Stored(String kind, String message, Conditions conditions) {}

  private static final StoredJson<Stored> FORMAT =
      new StoredJson<>(Stored.class, "a saved failure", 1);

  private SavedFailure() {}

  /** The record goes last, so a folder that has it is whole. */
  public static void write(Path folder, Verdict.Failed failure) {
    Trial trial = failure.trial();
    try {
      Files.deleteIfExists(folder.resolve(RECORD));
      Files.deleteIfExists(folder.resolve(NESTS));
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder.resolve(RECORD), e);
    }
    AtomicFiles.writeString(folder.resolve(KERNEL), KernelPrinter.print(trial.kernel()));
    if (!trial.nests().isEmpty()) {
      AtomicFiles.writeString(folder.resolve(NESTS), trial.nests());
    }
    ConfigFile.write(folder.resolve(BUILD), trial.build());
    FORMAT.write(
        folder.resolve(RECORD), new Stored(failure.kind(), failure.message(), trial.conditions()));
  }

  /** Takes the folder, or any file in it. */
  public static Trial read(Path path) {
    Function<String, Path> file = Files.isRegularFile(path) ? path::resolveSibling : path::resolve;
    Conditions conditions = FORMAT.read(file.apply(RECORD)).conditions();
    try {
      conditions.memoryModel();
    } catch (BadInputException e) {
      throw new BadInputException(file.apply(RECORD) + ": " + e.getMessage(), e);
    }
    return new Trial(
        ConfigFile.read(file.apply(BUILD)),
        KernelParser.parse(file.apply(KERNEL), Map.of()),
        conditions,
        Files.exists(file.apply(NESTS)) ? TextFiles.read(file.apply(NESTS)) : "");
  }

  /** The command that repeats the failure, from any directory. */
  public static String command(Path folder) {
    return "merit regress --replay " + Shell.quote(folder.toAbsolutePath().normalize().toString());
  }
}
