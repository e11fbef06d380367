package merit.ref.lang;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Index;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Nest;
import merit.ref.kernel.Operator;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.Statement;

/** Parses one {@code parallel} block into a checked kernel of the tensors that it uses. */
final class NestParser {

  private final Lexer lexer;
  private final SyntaxParser syntax;
  private final Scope scope;
  private final ExprResolver expressions;

  private final List<Index> indices = new ArrayList<>();
  private final List<Token> loopNames = new ArrayList<>();
  private final List<String> variables = new ArrayList<>();
  private final List<Reference> stores = new ArrayList<>();
  private final List<List<Statement>> before = new ArrayList<>();
  private final List<List<Statement>> after = new ArrayList<>();
  private List<Statement> body = List.of();

  NestParser(Lexer lexer, Scope scope) {
    this.lexer = lexer;
    this.syntax = new SyntaxParser(lexer);
    this.scope = scope;
    this.expressions = new ExprResolver(scope);
  }

  Kernel parse() {
    Token keyword = lexer.expect("parallel");
    List<Token> parallelNames = lexer.list(this::index);
    LimitCheck.require(parallelNames, name -> name, "parallel indices", Limits.PARALLEL_INDICES);
    block(0);
    checkLimits(keyword);

    RangedInnerProduct written = new RangedInnerProduct(before, body, after);
    Nest<Reference> nest =
        Digits.withoutDivision(
            new Nest<>(indices, expressions.reads, stores, variables, written), keyword);
    AccessChecker checker = new AccessChecker(nest.indices());
    List<Access> reads = nest.reads().stream().map(checker::read).toList();
    List<Access> checkedStores = new ArrayList<>();
    for (Reference store : nest.stores()) {
      int depth = nest.product().depthOfStore(checkedStores.size());
      checkedStores.add(checker.store(store, nest.parallelCount() + depth));
    }
    return new Kernel(
        reads.stream().map(Access::tensor).distinct().toList(),
        checkedStores.stream().map(Access::tensor).distinct().toList(),
        expressions.tables.stream().map(ExprResolver.TableUse::table).toList(),
        nest.indices(),
        reads,
        checkedStores,
        nest.variables(),
        nest.product(),
        keyword.position());
  }

  private void checkLimits(Token keyword) {
    LimitCheck.require(loopNames, name -> name, "'for' indices", Limits.FOR_INDICES);
    checkTaps(expressions.reads, "read", Limits.READS, Limits.READ_TAPS);
    checkTaps(stores, "store", Limits.STORES, Limits.STORE_TAPS);
    LimitCheck.require(expressions.tables, ExprResolver.TableUse::name, "tables", Limits.TABLES);
    BigInteger points = LimitCheck.product(indices.stream().map(Index::extent));
    if (points.bitLength() >= Long.SIZE) {
      throw keyword.error("the index space has " + points + " points; the limit is 2^63 - 1");
    } else if (stores.isEmpty()) {
      throw keyword.error("the kernel stores nothing; write its result to an output");
    }
  }

  private static void checkTaps(List<Reference> all, String kind, int mostGroups, int mostTaps) {
    Map<List<Object>, List<Reference>> byWalk =
        all.stream()
            .collect(
                Collectors.groupingBy(Reference::walk, LinkedHashMap::new, Collectors.toList()));
    List<List<Reference>> groups = List.copyOf(byWalk.values());
    LimitCheck.require(groups, taps -> taps.get(0).name(), "different " + kind + "s", mostGroups);
    for (List<Reference> taps : groups) {
      LimitCheck.require(taps, Reference::name, "taps of one " + kind, mostTaps);
    }
  }

  private Token index() {
    String form = ", as in for ky < 3, kx < 3 { ... }, where each starts at 0,";
    Token name = lexer.name("the name of an index" + form);
    if (!lexer.accept("<")) {
      throw lexer.expected("'<' and an extent" + form);
    }
    int extent =
        Constants.bounded(syntax.expression(), scope, "the extent of an index", 1, Limits.EXTENT);
    scope.declare(name, new Scope.IndexName(indices.size(), extent));
    indices.add(new Index(name.text(), extent));
    return name;
  }

  private void block(int depth) {
    SyntaxParser.requireShallow(lexer.expect("{"), depth);
    List<Statement> leading = statements();
    if (!lexer.accept("for")) {
      body = leading;
    } else {
      int outermostLoop = loopNames.size();
      List<Token> names = lexer.list(this::index);
      for (Token name : names) {
        before.add(loopNames.size() == outermostLoop ? leading : List.of());
        after.add(List.of());
        loopNames.add(name);
      }
      block(depth + 1);
      names.forEach(scope::endIndex);
      after.set(outermostLoop, statements());
      if (lexer.peek().is("for")) {
        throw lexer.peek().error("a block holds at most one 'for'; a second pass is another nest");
      }
    }
    lexer.expect("}");
  }

  private List<Statement> statements() {
    List<Statement> statements = new ArrayList<>();
    while (!lexer.peek().is("for") && !lexer.peek().is("}")) {
      Token target = lexer.name("a statement, 'for' or '}'");
      statements.add(lexer.peek().is("[") ? store(target) : assignment(target));
    }
    return statements;
  }

  private Statement store(Token name) {
    Scope.Symbol symbol = scope.find(name);
    if (!(symbol instanceof Scope.TensorName output) || output.role() == Scope.Role.INPUT) {
      throw name.error(
          name.quoted() + " is " + symbol.kind() + "; only an output or a temp can be stored to");
    }
    Reference reference =
        Reference.resolve(name, output.tensor().unpadded(), syntax.bracketed(), scope, true);
    if (lexer.peek().is("+=") || lexer.peek().is("-=")) {
      throw lexer.peek().error("a store is write-only; add up in a variable and store that");
    }
    lexer.expect("=");
    stores.add(reference);
    return new Statement.Store(
        stores.size() - 1, expressions.resolve(syntax.expression()), name.position());
  }

  private Statement assignment(Token name) {
    Expr value;
    if (lexer.accept("=")) {
      value = expressions.resolve(syntax.expression());
    } else if (lexer.peek().is("+=") || lexer.peek().is("-=")) {
      Operator operator = lexer.next().is("+=") ? Operator.ADD : Operator.SUB;
      Expr old = expressions.name(name);
      value = new Expr.Binary(operator, old, expressions.resolve(syntax.expression()));
    } else {
      throw Advice.forKeyword(name.text())
          .map(advice -> name.error("the language has no " + name.quoted() + "; " + advice))
          .orElseGet(() -> lexer.expected("'=', '+=' or '-=' after " + name.quoted()));
    }
    if (!scope.has(name)) {
      scope.declare(name, new Scope.VariableName(variables.size()));
      variables.add(name.text());
    }
    Scope.Symbol symbol = scope.find(name);
    if (!(symbol instanceof Scope.VariableName target)) {
      throw name.error(
          name.quoted() + " is " + symbol.kind() + "; only a variable can be assigned");
    }
    return new Statement.Assign(target.variable(), value, name.position());
  }
}
