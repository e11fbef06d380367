package merit.cli;

import java.io.PrintWriter;
import merit.ref.BadInputException;
import merit.ref.ToolException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The exit statuses, and the one place where a failure becomes a message. */
final class ExitStatus {
  static final int DONE = 0;

  /** A mismatch, a hang or a tool's failure. */
  static final int FAILED = 1;

  static final int BAD_INPUT = 2;

  private ExitStatus() {}

  static int ofUsage(ParameterException failure, PrintWriter err) {
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    err.println(command + ": " + failure.getMessage());
    UnmatchedArgumentException.printSuggestions(failure, err);
    err.println("See '" + command + " --help'.");
    return BAD_INPUT;
  }

  static int of(Throwable failure, PrintWriter err) {
    if (failure instanceof BadInputException || failure instanceof ToolException) {
      err.println(failure.getMessage());
    } else if (failure instanceof OutOfMemoryError) {
      err.printf(
          "merit: out of memory in a heap of %d MB; allow more, as in MERIT_JAVA_OPTS=-Xmx8g%n",
          Runtime.getRuntime().maxMemory() >> 20);
    } else {
      err.println("merit: internal error: " + failure + " (MERIT_DEBUG=1 shows where)");
    }
    if (System.getenv("MERIT_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    return failure instanceof BadInputException ? BAD_INPUT : FAILED;
  }
}
