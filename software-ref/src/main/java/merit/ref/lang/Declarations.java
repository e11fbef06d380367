package merit.ref.lang;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.ref.BadInputException;
import merit.ref.Names;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Padding;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.Table;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;

/** Parses all that comes before the first {@code parallel} block. */
final class Declarations {
  private static final List<String> KEYWORDS =
      List.of("param", "input", "temp", "output", "view", "table", "parallel");
  private static final List<String> TYPES =
      Arrays.stream(ElementType.values()).map(ElementType::toString).toList();

  private final List<TensorDecl> inputs = new ArrayList<>();
  private final List<TensorDecl> temps = new ArrayList<>();
  private final List<TensorDecl> outputs = new ArrayList<>();
  private final Map<String, String> views = new HashMap<>();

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
    read();
    requireOverridesUsed();
    Stream.of(inputs, temps, outputs)
        .flatMap(List::stream)
        .forEach(tensor -> requireFewElements(List.of(tensor)));
  }

  /** Gives the names of the params. */
  List<String> read() {
    while (!lexer.peek().is("parallel")) {
      if (lexer.accept("param")) {
        params.addAll(lexer.list(this::param));
      } else if (lexer.accept("input")) {
        inputs.addAll(lexer.list(() -> tensor(Scope.Role.INPUT)));
      } else if (lexer.accept("temp")) {
        temps.addAll(lexer.list(() -> tensor(Scope.Role.TEMP)));
      } else if (lexer.accept("view")) {
        lexer.list(this::view);
      } else if (lexer.accept("output")) {
        outputs.addAll(lexer.list(() -> tensor(Scope.Role.OUTPUT)));
      } else if (lexer.accept("table")) {
        lexer.list(this::table);
      } else {
        Token found = lexer.peek();
        throw found.error(
            "expected param, input, temp, output, view, table or parallel but found "
                + found.quoted()
                + Names.suggestion(found.text(), KEYWORDS));
      }
    }
    return params;
  }

  void requireEnd() {
    Token next = lexer.peek();
    if (KEYWORDS.contains(next.text())) {
      throw next.error("all declarations come before the first parallel block");
    } else if (next.kind() != Token.Kind.END) {
      throw lexer.expected("the end of the file or another parallel block");
    }
  }

  /**
   * The whole file. A kernel that stands alone has all its tensors, also those it leaves unused.
   */
  Pipeline around(List<Kernel> nests) {
    Pipeline pipeline = new Pipeline(inputs, temps, outputs, views, nests);
    if (pipeline.isKernel()) {
      pipeline = Pipeline.of(nests.get(0).withTensors(inputs, outputs));
    }
    pipeline.nests().forEach(nest -> requireFewElements(nest.tensors()));
    return pipeline;
  }

  private String param() {
    Token name = lexer.name("the name of a param");
    lexer.expect("=");
    Syntax written = syntax.expression();
    Long override = overrides.get(name.text());
    scope.declare(
        name, new Scope.Param(override != null ? override : Constants.value(written, scope)));
    return name.text();
  }

  private TensorDecl tensor(Scope.Role role) {
    Token name = lexer.name("the name of a tensor");
    List<Integer> shape = shape(name);
    return declare(name, shape, type(), role);
  }

  /** {@code view V[4, 6] of T pad 0}: T's elements in their order, with another shape and pad. */
  private TensorDecl view() {
    Token name = lexer.name("the name of a view");
    List<Integer> shape = shape(name);
    lexer.expect("of");
    Token shown = lexer.name("the name of a tensor");
    Scope.Symbol symbol = scope.find(shown);
    if (!(symbol instanceof Scope.TensorName whole)) {
      throw shown.error(shown.quoted() + " is " + symbol.kind() + "; a view shows a tensor");
    }
    BigInteger elements = LimitCheck.product(shape.stream());
    if (!elements.equals(elements(whole.tensor()))) {
      throw name.error(
          "this view has %d elements, but %s has %d"
              .formatted(elements, shown.quoted(), elements(whole.tensor())));
    }
    views.put(name.text(), views.getOrDefault(shown.text(), shown.text()));
    return declare(name, shape, whole.tensor().type(), whole.role());
  }

  private List<Integer> shape(Token name) {
    List<Syntax> axes = syntax.bracketed();
    LimitCheck.require(name.position(), "a tensor", "axes (its rank)", axes.size(), Limits.RANK);
    return axes.stream()
        .map(axis -> Constants.bounded(axis, scope, "the length of an axis", 1, Limits.EXTENT))
        .toList();
  }

  private TensorDecl declare(Token name, List<Integer> shape, ElementType type, Scope.Role role) {
    if (role == Scope.Role.OUTPUT && lexer.peek().is("pad")) {
      throw lexer.peek().error("only an input or a temp can have a pad");
    }
    TensorDecl tensor = new TensorDecl(name.text(), shape, type, padding(type), name.position());
    if (TYPES.contains(lexer.peek().text())) {
      throw lexer.peek().error("a tensor has one type, which comes before its pad");
    }
    scope.declare(name, new Scope.TensorName(tensor, role));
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
        Constants.bounded(syntax.expression(), scope, "a pad of " + type, type.min(), type.max()));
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
    return Constants.bounded(written, scope, "a table entry", Short.MIN_VALUE, Short.MAX_VALUE);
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

  private static void requireFewElements(List<TensorDecl> tensors) {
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
