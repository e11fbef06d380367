package merit.ref.lang;

import java.util.Comparator;
import java.util.List;

/** Evaluates what is known before a run: constant expressions, and subscripts. */
final class Constants {
  private static final String OPERATORS = "+-*/%";
  private static final String CONSTANT =
      "a constant is needed here, made of numbers, params and + - * / %";
  private static final String SUBSCRIPT =
      "a subscript is a sum of a constant and of indices times constants, where an index may be"
          + " i / K or i % K";

  private final Scope scope;
  private final boolean takesIndices;
  private final String rule;

  /** What to say of a read or a variable. */
  private final String dataRule;

  private Constants(Scope scope, boolean takesIndices, String rule, String dataRule) {
    this.scope = scope;
    this.takesIndices = takesIndices;
    this.rule = rule;
    this.dataRule = dataRule;
  }

  /** Evaluates a constant expression, which must lie from {@code min} to {@code max}. */
  static int bounded(Syntax syntax, Scope scope, String what, int min, int max) {
    long value = value(syntax, scope);
    if (value < min || value > max) {
      throw syntax.first().error(what + " must be from " + min + " to " + max + ", not " + value);
    }
    return (int) value;
  }

  static long value(Syntax syntax, Scope scope) {
    return new Constants(scope, false, CONSTANT, CONSTANT).evaluate(syntax).offset();
  }

  static Affine subscript(Syntax syntax, Scope scope, boolean isStore) {
    return new Constants(scope, true, SUBSCRIPT, Advice.forDataInSubscript(isStore))
        .evaluate(syntax);
  }

  static boolean isConstant(Syntax syntax, Scope scope) {
    return switch (syntax.form()) {
      case NUMBER -> true;
      case NAME -> scope.find(syntax.token()) instanceof Scope.Param;
      default ->
          isOperator(syntax) && syntax.operands().stream().allMatch(x -> isConstant(x, scope));
    };
  }

  private static boolean isOperator(Syntax syntax) {
    return syntax.token().kind() == Token.Kind.SYMBOL && OPERATORS.contains(syntax.token().text());
  }

  private Affine evaluate(Syntax syntax) {
    Token token = syntax.token();
    if (syntax.form() == Syntax.Form.NUMBER) {
      return Affine.of(number(token));
    } else if (syntax.form() == Syntax.Form.NAME) {
      return name(token);
    } else if (!isOperator(syntax)) {
      throw token.error(token.quoted() + " cannot be used; " + ruleFor(syntax));
    }
    boolean unary = syntax.form() == Syntax.Form.UNARY;
    Affine left = unary ? Affine.of(0) : evaluate(syntax.operand(0));
    Affine right = evaluate(syntax.operand(unary ? 0 : 1));
    try {
      return apply(left, token, right);
    } catch (ArithmeticException e) {
      throw token.error("this constant does not fit 64 bits");
    }
  }

  private String ruleFor(Syntax syntax) {
    if (holdsData(syntax)) {
      return dataRule;
    }
    boolean clamps = syntax.token().is("min") || syntax.token().is("max");
    return rule
        + (takesIndices && clamps ? "; to stay inside a tensor, declare it 'pad edge'" : "");
  }

  private boolean holdsData(Syntax syntax) {
    return syntax.form() == Syntax.Form.ACCESS
        || (syntax.form() == Syntax.Form.NAME
            && scope.find(syntax.token()) instanceof Scope.VariableName)
        || syntax.operands().stream().anyMatch(this::holdsData);
  }

  private Affine name(Token token) {
    Scope.Symbol symbol = scope.find(token);
    if (symbol instanceof Scope.Param param) {
      return Affine.of(param.value());
    } else if (takesIndices && symbol instanceof Scope.IndexName name) {
      return Affine.of(new Affine.Term(name.index(), 1));
    }
    String remedy = symbol instanceof Scope.VariableName ? dataRule : rule;
    throw token.error(token.quoted() + " is " + symbol.kind() + "; " + remedy);
  }

  private Affine apply(Affine left, Token operator, Affine right) {
    if (operator.is("+") || operator.is("-")) {
      return left.plus(right.times(operator.is("+") ? 1 : -1));
    } else if (operator.is("*") && left.isConstant()) {
      return right.times(left.offset());
    } else if (!right.isConstant()) {
      throw operator.error(rule);
    }
    long constant = right.offset();
    if (operator.is("*")) {
      return left.times(constant);
    }
    Affine quotient = quotient(left, operator, constant);
    return operator.is("/") ? quotient : left.plus(quotient.times(-constant));
  }

  private Affine quotient(Affine left, Token operator, long divisor) {
    if (divisor == 0) {
      throw operator.error("division by zero");
    } else if (Math.abs(divisor) == 1) {
      return left.times(divisor);
    } else if (left.isConstant()) {
      return Affine.of(left.offset() / divisor);
    }
    // What can be divided is i / d, or (i / d) % m for a multiple m of the divisor.
    List<Affine.Term> terms =
        left.strides().keySet().stream()
            .sorted(Comparator.comparingInt(Affine.Term::divisor))
            .toList();
    Affine.Term low = terms.get(0);
    Affine.Term high = terms.get(terms.size() - 1);
    long modulus = high.divisor() / low.divisor();
    Affine wrapped = terms.size() == 1 ? Affine.of(0) : Affine.of(high).times(-modulus);
    if (divisor < 0
        || low.index() != high.index()
        || high.divisor() % low.divisor() != 0
        || (terms.size() > 1 && modulus % divisor != 0)
        || !left.equals(Affine.of(low).plus(wrapped))) {
      throw operator.error(
          "a subscript can divide only an index itself, and by a positive constant; write"
              + " (i + 2) / 2 as i / 2 + 1, and (i + 1) / 2 as i / 2 + i % 2");
    }
    int extent = scope.extentOf(low.index()) / low.divisor();
    if (extent % divisor != 0) {
      throw operator.error(
          ("a subscript's divisor must divide the extent of its index, and %d does not divide %d;"
                  + " round the extent and the output up to %d")
              .formatted(divisor, extent, (extent - 1) / divisor * divisor + divisor));
    }
    Affine whole =
        extent == divisor
            ? Affine.of(0)
            : Affine.of(new Affine.Term(low.index(), low.divisor() * (int) divisor));
    return terms.size() == 1 ? whole : whole.plus(Affine.of(high).times(-modulus / divisor));
  }

  private static long number(Token token) {
    if (!token.text().matches("\\d+")) {
      throw token.error(
          token.quoted() + " is not a whole decimal number; " + Advice.forNumber(token.text()));
    }
    try {
      return Long.parseLong(token.text());
    } catch (NumberFormatException e) {
      throw token.error("this number does not fit 64 bits");
    }
  }
}
