package merit.ref.lang;

import java.nio.file.Path;
import java.util.Map;
import merit.ref.io.TextFiles;
import merit.ref.kernel.Kernel;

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
    Lexer lexer = new Lexer(fileName, TextFiles.normalize(text));
    Scope scope = new Scope();
    Declarations declarations = new Declarations(lexer, scope, overrides);
    declarations.parse();
    return new NestParser(lexer, scope).parse(declarations);
  }
}
