package merit.ref.lang;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import merit.ref.BadInputException;
import merit.ref.Names;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Padding;
import merit.ref.kernel.Table;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;

/** Parses all that comes before the {@code parallel} block. */
final class Declarations {
  private static final List<String> KEYWORDS =
      List.of("param", "input", "output", "table", "parallel");
  private static final List<String> TYPES =
      Arrays.stream(ElementType.values()).map(ElementType::toString).toList();

  final List<TensorDecl> inputs = new ArrayList<>();
  final List<TensorDecl> outputs = new ArrayList<>();

  private final Lexer lexer;
  private final SyntaxParser syntax;
  private final Scope scope;
  private final Map<String, Long> overrides;
  private final List<String> params = new ArrayList<>();

  Declarations(Lexer lexer, Scope scope, Map<String, Long> overrides) {
    this.lexer = lexer;
    this.syntax = new SyntaxParser(lexer);
    this.scope = scope;
    this.overrides = overrides;
  }

  void parse() {
    while (!lexer.peek().is("parallel")) {
      if (lexer.accept("param")) {
        params.addAll(lexer.list(this::param));
      } else if (lexer.accept("input")) {
        inputs.addAll(lexer.list(() -> tensor(true)));
      } else if (lexer.accept("output")) {
        outputs.addAll(lexer.list(() -> tensor(false)));
      } else if (lexer.accept("table")) {
        lexer.list(this::table);
      } else {
        Token found = lexer.peek();
        throw found.error(
            "expected param, input, output, table or parallel but found "
                + found.quoted()
                + Names.suggestion(found.text(), KEYWORDS));
      }
    }
    requireOverridesUsed();
    requireFewElements();
  }

  private String param() {
    Token name = lexer.name("the name of a param");
    lexer.expect("=");
    Syntax written = syntax.expression();
    Long override = overrides.get(name.text());
    scope.declare(
        name, new Scope.Param(override != null ? override : Affine.constant(written, scope)));
    return name.text();
  }

  private TensorDecl tensor(boolean isInput) {
    Token name = lexer.name("the name of a tensor");
    List<Syntax> axes = syntax.bracketed();
    LimitCheck.require(name.position(), "a tensor", "axes (its rank)", axes.size(), Limits.RANK);
    List<Integer> shape =
        axes.stream()
            .map(axis -> Affine.bounded(axis, scope, "the length of an axis", 1, Limits.EXTENT))
            .toList();
    ElementType type = type();
    if (!isInput && lexer.peek().is("pad")) {
      throw lexer.peek().error("only an input can have a pad");
    }
    TensorDecl tensor = new TensorDecl(name.text(), shape, type, padding(type), name.position());
    if (TYPES.contains(lexer.peek().text())) {
      throw lexer.peek().error("a tensor has one type, which comes before its pad");
    }
    scope.declare(name, new Scope.TensorName(tensor, isInput));
    return tensor;
  }

  private ElementType type() {
    for (ElementType type : ElementType.values()) {
      if (lexer.accept(type.toString())) {
        return type;
      }
    }
    Token next = lexer.peek();
    if (next.text()
        .matches("(?i)(u?int|b?float|fp|[iuf](?=\\d))\\d*|byte|char|short|long|double|bool")) {
      throw next.error(next.quoted() + " is not one of the types " + String.join(", ", TYPES));
    }
    return ElementType.INT16;
  }

  private Padding padding(ElementType type) {
    if (!lexer.accept("pad")) {
      return new Padding.None();
    } else if (lexer.accept("edge")) {
      return new Padding.Edge();
    }
    Token start = lexer.peek();
    if (start.kind() == Token.Kind.NAME && !scope.has(start)) {
      throw lexer.expected("a constant or 'edge'");
    }
    return new Padding.Constant(
        Affine.bounded(syntax.expression(), scope, "a pad of " + type, type.min(), type.max()));
  }

  private Table table() {
    Token name = lexer.name("the name of a table");
    lexer.expect("=");
    List<Integer> entries = syntax.bracketed().stream().map(this::tableEntry).toList();
    if (entries.size() < Limits.MIN_TABLE_ENTRIES || entries.size() > Limits.MAX_INDEXED_ENTRIES) {
      throw name.error(
          "a table must have from %d to %d entries, not %d"
              .formatted(Limits.MIN_TABLE_ENTRIES, Limits.MAX_INDEXED_ENTRIES, entries.size()));
    }
    Table table = new Table(name.text(), entries);
    scope.declare(name, new Scope.TableName(table));
    return table;
  }

  private int tableEntry(Syntax written) {
    return Affine.bounded(written, scope, "a table entry", Short.MIN_VALUE, Short.MAX_VALUE);
  }

  private void requireOverridesUsed() {
    for (String name : overrides.keySet()) {
      if (!params.contains(name)) {
        throw new BadInputException(
            "%s: -D %s names no param; the kernel has %s%s"
                .formatted(
                    lexer.peek().position().file(),
                    name,
                    params.isEmpty() ? "none" : String.join(", ", params),
                    Names.suggestion(name, params)));
      }
    }
  }

  private void requireFewElements() {
    List<TensorDecl> tensors = new ArrayList<>(inputs);
    tensors.addAll(outputs);
    BigInteger total =
        tensors.stream().map(Declarations::elements).reduce(BigInteger.ZERO, BigInteger::add);
    if (total.compareTo(BigInteger.valueOf(Limits.ELEMENTS)) > 0) {
      throw Collections.max(tensors, Comparator.comparing(Declarations::elements))
          .position()
          .error(
              "the tensors have %d elements in all; the limit is %d (2^28)"
                  .formatted(total, Limits.ELEMENTS));
    }
  }

  private static BigInteger elements(TensorDecl tensor) {
    return LimitCheck.product(tensor.shape().stream());
  }
}
