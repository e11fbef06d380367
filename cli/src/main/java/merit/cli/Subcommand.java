package merit.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that returns its {@link ExitStatus}, and prints where a test can read it. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** The command line as a shell would need it. */
  final String commandLine() {
    return spec.commandLine().getParseResult().originalArgs().stream()
        .map(word -> word.matches("[\\w./=:,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "merit ", ""));
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
