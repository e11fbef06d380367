package merit.ref.lang;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.Names;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Table;

/** Turns written expressions into run-time ones, and numbers the reads and tables that they use. */
final class ExprResolver {
  record TableUse(Token name, Table table) {}

  private record ReadKey(String tensor, List<Affine> subscripts) {}

  private static final List<String> FUNCTIONS = List.of("abs", "min", "max", "lookup", "rescale");
  private static final Expr ZERO = new Expr.Constant(0);

  final List<Reference> reads = new ArrayList<>();
  final List<TableUse> tables = new ArrayList<>();

  private final Scope scope;
  private final Map<ReadKey, Integer> readNumbers = new HashMap<>();
  private final Map<String, Integer> tableNumbers = new HashMap<>();

  ExprResolver(Scope scope) {
    this.scope = scope;
  }

  Expr resolve(Syntax syntax) {
    return switch (syntax.form()) {
      case NUMBER -> constant(syntax);
      case NAME -> name(syntax.token());
      case CALL -> call(syntax);
      case ACCESS ->
          scope.find(syntax.token()) instanceof Scope.TableName table
              ? entry(syntax, table.table())
              : read(syntax);
      case UNARY -> unary(syntax);
      case BINARY -> binary(syntax);
      case CONDITIONAL ->
          new Expr.Select(operand(syntax, 0), operand(syntax, 1), operand(syntax, 2));
    };
  }

  Expr name(Token name) {
    Scope.Symbol symbol = scope.find(name);
    if (symbol instanceof Scope.Param param) {
      return new Expr.Constant(param.value());
    } else if (symbol instanceof Scope.IndexName index) {
      return new Expr.IndexValue(index.index());
    } else if (symbol instanceof Scope.VariableName variable) {
      return new Expr.Variable(variable.variable());
    }
    String remedy =
        symbol instanceof Scope.TableName
            ? "index it, or use it in lookup()"
            : "it needs subscripts";
    throw name.error(name.quoted() + " is " + symbol.kind() + "; " + remedy);
  }

  private Expr operand(Syntax syntax, int number) {
    return resolve(syntax.operand(number));
  }

  private Expr constant(Syntax syntax) {
    return new Expr.Constant(Constants.value(syntax, scope));
  }

  private Expr entry(Syntax syntax, Table table) {
    if (syntax.operands().size() != 1) {
      throw syntax.token().error("a table takes 1 subscript, not " + syntax.operands().size());
    }
    return new Expr.TableEntry(number(syntax.token(), table), operand(syntax, 0));
  }

  private Expr read(Syntax syntax) {
    Token name = syntax.token();
    Scope.Symbol symbol = scope.find(name);
    if (!(symbol instanceof Scope.TensorName input && input.role() != Scope.Role.OUTPUT)) {
      throw name.error(
          name.quoted() + " is " + symbol.kind() + "; only an input or a temp can be read");
    }
    Reference read = Reference.resolve(name, input.tensor(), syntax.operands(), scope, false);
    int number =
        readNumbers.computeIfAbsent(new ReadKey(name.text(), read.subscripts()), k -> reads.size());
    if (number == reads.size()) {
      reads.add(read);
    }
    return new Expr.Read(number);
  }

  private Expr unary(Syntax syntax) {
    if (syntax.token().is("~")) {
      return new Expr.Binary(Operator.XOR, operand(syntax, 0), new Expr.Constant(-1));
    }
    // A negative number is one constant, so that -32768 fits 16 bits although 32768 does not.
    return syntax.operand(0).form() == Syntax.Form.NUMBER
        ? constant(syntax)
        : new Expr.Binary(Operator.SUB, ZERO, operand(syntax, 0));
  }

  private Expr binary(Syntax syntax) {
    Token token = syntax.token();
    boolean divides = token.is("/") || token.is("%");
    if (divides && Constants.isConstant(syntax, scope)) {
      return constant(syntax);
    }
    Expr left = operand(syntax, 0);
    if (divides) {
      int divisor = constantOperand(syntax, "a divisor", 1, Limits.DIVISOR, Advice.RECIPROCAL);
      return new Expr.Division(left, divisor, token.is("%"));
    }
    if (token.is("<<") || token.is(">>")) {
      int amount = constantOperand(syntax, "a shift amount", 0, Limits.SHIFT, Advice.SHIFT);
      return token.is("<<") ? new Expr.ShiftLeft(left, amount) : new Expr.ShiftRight(left, amount);
    }
    return new Expr.Binary(operator(token), left, operand(syntax, 1));
  }

  private int constantOperand(Syntax binary, String what, int min, int max, String advice) {
    Syntax right = binary.operand(1);
    if (!Constants.isConstant(right, scope)) {
      throw right.first().error("a constant is needed for " + what + "; " + advice);
    }
    return Constants.bounded(right, scope, what, min, max);
  }

  private Expr call(Syntax call) {
    Token name = call.token();
    switch (name.text()) {
      case "abs" -> {
        requireArguments(call, 1, "abs(x)");
        Expr value = operand(call, 0);
        return value instanceof Expr.Binary difference && difference.operator() == Operator.SUB
            ? new Expr.Binary(Operator.ABS_DIFF, difference.left(), difference.right())
            : new Expr.Binary(Operator.ABS_DIFF, value, ZERO);
      }
      case "min", "max" -> {
        requireArguments(call, 2, "%1$s(a, b), or %1$s(%1$s(a, b), c)".formatted(name.text()));
        return new Expr.Binary(operator(name), operand(call, 0), operand(call, 1));
      }
      case "lookup" -> {
        requireArguments(call, 3, "lookup(table, x, shift)");
        return new Expr.Lookup(
            lookupTable(call.operand(0)),
            operand(call, 1),
            Constants.bounded(
                call.operand(2), scope, "the shift of a lookup", 0, Limits.LOOKUP_SHIFT));
      }
      case "rescale" -> {
        requireArguments(call, 3, "rescale(x, multiplier, shift)");
        return new Expr.Rescale(operand(call, 0), operand(call, 1), operand(call, 2));
      }
      default ->
          throw name.error(
              name.quoted()
                  + " is not one of the functions abs, min, max, lookup and rescale"
                  + Advice.forFunction(name.text())
                      .map(advice -> "; " + advice)
                      .orElseGet(() -> Names.suggestion(name.text(), FUNCTIONS)));
    }
  }

  private int lookupTable(Syntax argument) {
    Token name = argument.first();
    if (argument.form() != Syntax.Form.NAME
        || !(scope.find(name) instanceof Scope.TableName symbol)) {
      throw name.error("the first argument of lookup must be the name of a table");
    }
    int entries = symbol.table().entries().size();
    LimitCheck.require(
        name.position(), "a table in lookup", "entries", entries, Limits.MAX_TABLE_ENTRIES);
    return number(name, symbol.table());
  }

  private int number(Token name, Table table) {
    int number = tableNumbers.computeIfAbsent(name.text(), k -> tables.size());
    if (number == tables.size()) {
      tables.add(new TableUse(name, table));
    }
    return number;
  }

  private static void requireArguments(Syntax call, int count, String usage) {
    if (call.operands().size() != count) {
      throw call.token().error("wrong number of arguments; write " + usage);
    }
  }

  private static Operator operator(Token token) {
    return Arrays.stream(Operator.values())
        .filter(operator -> token.is(operator.symbol()))
        .findFirst()
        .orElseThrow();
  }
}
