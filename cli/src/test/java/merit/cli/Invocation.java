package merit.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;

/** One run of the {@code merit} command inside the test's JVM. */
record Invocation(int status, String out, String err) {
  static Invocation merit(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Invocation(status, out.toString(), err.toString());
  }

  static Path example(String name) {
    return Path.of(System.getProperty("merit.root"), "examples", name + ".merit");
  }

  /** A file as release a818f18 left it. */
  static Path released(String name) {
    return Path.of(
        System.getProperty("merit.root"), "cli/src/test/resources/released/a818f18", name);
  }
}
