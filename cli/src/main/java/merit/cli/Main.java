package merit.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code merit} command. Each subcommand is a class of its own. */
@Command(
    name = "merit",
    description = "Generates the MERIT-z accelerator and runs kernels on it.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    subcommands = {
      GenerateCommand.class,
      RunCommand.class,
      ExplainCommand.class,
      BenchCommand.class,
      CompileCommand.class,
      EmitCommand.class,
      SynthCommand.class,
      ExploreCommand.class,
      DoctorCommand.class,
      CompletionCommand.class,
      RegressCommand.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Numbers in reports and generated source must not depend on the user's language.
    Locale.setDefault(Locale.ROOT);
    Charset charset = Charset.defaultCharset();
    System.exit(
        run(
            new PrintWriter(System.out, true, charset),
            new PrintWriter(System.err, true, charset),
            args));
  }

  static CommandLine commands() {
    return new CommandLine(new Main());
  }

  /** Runs one command line, and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commands()
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((e, ignored) -> ExitStatus.ofUsage(e, err))
          .setExecutionExceptionHandler((e, command, parsed) -> ExitStatus.of(e, err))
          .execute(args);
    } catch (OutOfMemoryError | StackOverflowError | LinkageError e) {
      return ExitStatus.of(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"merit " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
