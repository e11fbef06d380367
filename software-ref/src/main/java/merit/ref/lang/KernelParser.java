package merit.ref.lang;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import merit.ref.io.TextFiles;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;

/**
 * Reads the kernel language. Any fault is a {@link merit.ref.BadInputException} that starts with
 * {@code file:line:column}. The overrides replace the values of params, as {@code -D} does.
 */
public final class KernelParser {
  private KernelParser() {}

  public static Kernel parse(Path file, Map<String, Long> overrides) {
    return parse(file.toString(), TextFiles.read(file), overrides);
  }

  public static Kernel parse(String fileName, String text) {
    return parse(fileName, text, Map.of());
  }

  public static Kernel parse(String fileName, String text, Map<String, Long> overrides) {
    Pipeline pipeline = pipeline(fileName, text, overrides);
    if (!pipeline.isKernel()) {
      throw pipeline
          .nests()
          .get(pipeline.nests().size() - 1)
          .position()
          .error("one kernel is needed here, but this file has several nests, a temp or a view");
    }
    return pipeline.nests().get(0);
  }

  /** The names of a file's params. Here an override that names none of them is no fault. */
  public static List<String> params(Path file, Map<String, Long> overrides) {
    Lexer lexer = new Lexer(file.toString(), TextFiles.normalize(TextFiles.read(file)));
    return new Declarations(lexer, new Scope(), overrides).read();
  }

  /** Reads a file of any number of nests. */
  public static Pipeline pipeline(Path file, Map<String, Long> overrides) {
    return pipeline(file.toString(), TextFiles.read(file), overrides);
  }

  public static Pipeline pipeline(String fileName, String text, Map<String, Long> overrides) {
    Lexer lexer = new Lexer(fileName, TextFiles.normalize(text));
    Scope scope = new Scope();
    Declarations declarations = new Declarations(lexer, scope, overrides);
    declarations.parse();
    List<Kernel> nests = new ArrayList<>();
    do {
      nests.add(new NestParser(lexer, scope.inner()).parse());
    } while (lexer.peek().is("parallel"));
    declarations.requireEnd();
    Pipeline pipeline = declarations.around(nests);
    if (!pipeline.isKernel()) {
      TempChecker.check(pipeline);
    }
    return pipeline;
  }
}
