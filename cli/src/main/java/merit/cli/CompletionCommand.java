package merit.cli;

import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(
    name = "completion",
    description = "Print the script that completes merit's options in bash.",
    footer = "To use it now: source <(merit completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    CommandLine merit = Main.commands();
    merit.getSubcommands().values().forEach(command -> offerChoices(command.getCommandSpec()));
    out().print(AutoComplete.bash("merit", merit));
    return ExitStatus.DONE;
  }

  /** A label such as {@code single|dual} spells the choices as users type them. */
  private static void offerChoices(CommandSpec command) {
    for (OptionSpec option : List.copyOf(command.options())) {
      if (option.paramLabel().matches("\\w+(\\|\\w+)+")) {
        List<String> choices = List.of(option.paramLabel().split("\\|"));
        command.remove(option);
        command.addOption(option.toBuilder().completionCandidates(choices).build());
      }
    }
  }
}
