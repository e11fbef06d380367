package merit.ref.lang;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.ref.BadInputException;
import merit.ref.kernel.Position;

/** Cuts a kernel's source into tokens, and hands them to the parsers one at a time. */
final class Lexer {
  private static final Pattern TOKEN =
      Pattern.compile(
          """
          (?<space>[\\s;]+|\\#[^\\n]*)
          | (?<name>[A-Za-z_]\\w*)
          | (?<number>\\.?\\d[\\w.]*)
          | (?<foreign>&& | \\|\\| | >>> | // | /\\* | \\*\\* | <<= | >>= | [*/%&|^]= | !(?!=))
          | << | >> | [-+<>=!]= | [-+*/%~&|^<>=?:,()\\[\\]{}]
          """,
          Pattern.COMMENTS);

  private final Matcher matcher;
  private final Position start;
  private int offset;
  private Token current;

  Lexer(String file, String text) {
    matcher = TOKEN.matcher(text);
    start = new Position(file, text, 0);
    current = scan();
  }

  Token peek() {
    return current;
  }

  Token next() {
    Token token = current;
    current = scan();
    return token;
  }

  boolean accept(String text) {
    boolean found = current.is(text);
    if (found) {
      next();
    }
    return found;
  }

  Token expect(String text) {
    if (!current.is(text)) {
      throw expected("'" + text + "'");
    }
    return next();
  }

  Token name(String what) {
    if (current.kind() != Token.Kind.NAME || current.is("for")) {
      throw expected(what);
    }
    return next();
  }

  /** One or more items with commas between them. */
  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    return items;
  }

  BadInputException expected(String what) {
    return current.error("expected " + what + " but found " + current.quoted());
  }

  private Token scan() {
    String text = start.text();
    while (offset < text.length()) {
      Position position = new Position(start.file(), text, offset);
      if (!matcher.region(offset, text.length()).lookingAt()) {
        throw position.error("unexpected character " + describe(text.codePointAt(offset)));
      }
      offset = matcher.end();
      if (matcher.start("foreign") >= 0) {
        String remedy = Advice.forSymbol(matcher.group());
        throw position.error("the language has no '" + matcher.group() + "'; " + remedy);
      } else if (matcher.start("space") < 0) {
        return new Token(matchedKind(), matcher.group(), position);
      }
    }
    return new Token(
        Token.Kind.END, "", new Position(start.file(), text, text.stripTrailing().length()));
  }

  private Token.Kind matchedKind() {
    if (matcher.start("name") >= 0) {
      return Token.Kind.NAME;
    }
    return matcher.start("number") >= 0 ? Token.Kind.NUMBER : Token.Kind.SYMBOL;
  }

  private static String describe(int codePoint) {
    if (codePoint > ' ' && codePoint <= '~') {
      return "'" + (char) codePoint + "'";
    }
    String name = Character.getName(codePoint);
    return "U+%04X%s; outside comments a kernel is plain ASCII text"
        .formatted(codePoint, name == null ? "" : " (" + name + ")");
  }
}
