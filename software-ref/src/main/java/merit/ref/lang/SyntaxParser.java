package merit.ref.lang;

import java.util.List;
import merit.ref.lang.Syntax.Form;

/** Parses expressions by precedence climbing. */
final class SyntaxParser {
  /** Bounds the recursion of the parser and of everything that later walks its trees. */
  static final int MAX_DEPTH = 200;

  private final Lexer lexer;
  private int depth;

  SyntaxParser(Lexer lexer) {
    this.lexer = lexer;
  }

  Syntax expression() {
    descend();
    Syntax result = binary(Precedence.LOOSEST_BINARY);
    if (lexer.peek().is("?")) {
      Token question = lexer.next();
      Syntax whenTrue = expression();
      lexer.expect(":");
      result = node(Form.CONDITIONAL, question, List.of(result, whenTrue, expression()));
    }
    depth--;
    return result;
  }

  /** A bracketed list: a shape, subscripts or table entries. */
  List<Syntax> bracketed() {
    lexer.expect("[");
    List<Syntax> items = listUntil("]");
    if (lexer.peek().is("[")) {
      throw lexer.peek().error("subscripts share one pair of brackets, as in I[y, x]");
    }
    return items;
  }

  private List<Syntax> listUntil(String close) {
    List<Syntax> items = lexer.list(this::expression);
    if (!lexer.accept(close)) {
      throw lexer.expected("',' or '" + close + "'");
    }
    return items;
  }

  private Syntax binary(int loosest) {
    Syntax left = unary();
    while (Precedence.of(lexer.peek().text()) >= loosest) {
      Token operator = lexer.next();
      Syntax right = binary(Precedence.of(operator.text()) + 1);
      left = node(Form.BINARY, operator, List.of(left, right));
    }
    return left;
  }

  private Syntax unary() {
    if (!lexer.peek().is("-") && !lexer.peek().is("~") && !lexer.peek().is("+")) {
      return primary();
    }
    descend();
    Token operator = lexer.next();
    Syntax operand = unary();
    depth--;
    return operator.is("+") ? operand : node(Form.UNARY, operator, List.of(operand));
  }

  private Syntax primary() {
    if (lexer.accept("(")) {
      Syntax inner = expression();
      lexer.expect(")");
      return inner;
    } else if (lexer.peek().kind() == Token.Kind.NUMBER) {
      return node(Form.NUMBER, lexer.next(), List.of());
    }
    Token name = lexer.name("a value");
    if (lexer.accept("(")) {
      return node(Form.CALL, name, listUntil(")"));
    } else if (lexer.peek().is("[")) {
      return node(Form.ACCESS, name, bracketed());
    }
    return node(Form.NAME, name, List.of());
  }

  private void descend() {
    requireShallow(lexer.peek(), ++depth);
  }

  private static Syntax node(Form form, Token token, List<Syntax> operands) {
    int height = 1 + operands.stream().mapToInt(Syntax::height).max().orElse(0);
    requireShallow(token, height);
    return new Syntax(form, token, operands, height);
  }

  static void requireShallow(Token token, int depth) {
    if (depth > MAX_DEPTH) {
      throw token.error("this nests more than " + MAX_DEPTH + " deep, which is the limit");
    }
  }
}
