package merit.ref.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import merit.ref.BadInputException;

/** Puts a failed file operation into words. */
public final class FileErrors {
  private FileErrors() {}

  public static BadInputException cannotRead(Path file, IOException cause) {
    return new BadInputException(file + ": cannot read it: " + reason(cause), cause);
  }

  public static BadInputException cannotWrite(Path file, IOException cause) {
    return new BadInputException(file + ": cannot write it: " + reason(cause), cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof FileAlreadyExistsException inTheWay) {
      return inTheWay.getFile() + " is not a directory";
    } else if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return String.valueOf(cause.getMessage());
  }
}
