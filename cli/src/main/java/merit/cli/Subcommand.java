package merit.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import merit.ref.io.Shell;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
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
        .map(Shell::quote)
        .collect(Collectors.joining(" ", "merit ", ""));
  }

  /** The names of the options that the user gave. */
  final List<String> givenOptions() {
    return spec.commandLine().getParseResult().matchedOptions().stream()
        .map(OptionSpec::longestName)
        .toList();
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
