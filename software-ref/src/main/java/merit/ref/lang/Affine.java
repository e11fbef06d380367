package merit.ref.lang;

import java.util.HashMap;
import java.util.Map;

/**
 * A constant plus indices times constants: the value of a subscript or a constant expression. It is
 * exact, whatever the accumulator width.
 *
 * @param strides the non-zero factors, by index number
 */
record Affine(long offset, Map<Integer, Long> strides) {
  /** Evaluates a constant expression, which must lie from {@code min} to {@code max}. */
  static int bounded(Syntax syntax, Scope scope, String what, int min, int max) {
    long value = constant(syntax, scope);
    if (value < min || value > max) {
      throw syntax.first().error(what + " must be from " + min + " to " + max + ", not " + value);
    }
    return (int) value;
  }

  static long constant(Syntax syntax, Scope scope) {
    return evaluate(syntax, scope, false).offset;
  }

  static Affine subscript(Syntax syntax, Scope scope) {
    return evaluate(syntax, scope, true);
  }

  private static Affine evaluate(Syntax syntax, Scope scope, boolean isSubscript) {
    Token token = syntax.token();
    String rule =
        isSubscript
            ? "a subscript is a sum of a constant and of indices times constants"
            : "a constant is needed here, made of numbers, params and + - * /";
    if (syntax.form() == Syntax.Form.NUMBER) {
      return of(number(token));
    } else if (syntax.form() == Syntax.Form.NAME) {
      Scope.Symbol symbol = scope.find(token);
      if (symbol instanceof Scope.Param param) {
        return of(param.value());
      } else if (isSubscript && symbol instanceof Scope.IndexName name) {
        return new Affine(0, Map.of(name.index(), 1L));
      }
      throw token.error(token.quoted() + " is " + symbol.kind() + "; " + rule);
    } else if (token.kind() != Token.Kind.SYMBOL || !"+-*/".contains(token.text())) {
      throw token.error(token.quoted() + " cannot be used; " + rule);
    }
    boolean unary = syntax.form() == Syntax.Form.UNARY;
    Affine left = unary ? of(0) : evaluate(syntax.operand(0), scope, isSubscript);
    Affine right = evaluate(syntax.operand(unary ? 0 : 1), scope, isSubscript);
    try {
      return left.apply(token, right, rule);
    } catch (ArithmeticException e) {
      throw token.error("this constant does not fit 64 bits");
    }
  }

  private Affine apply(Token operator, Affine right, String rule) {
    if (operator.is("+") || operator.is("-")) {
      return plus(right.times(operator.is("+") ? 1 : -1));
    } else if (operator.is("*") && (strides.isEmpty() || right.strides.isEmpty())) {
      return strides.isEmpty() ? right.times(offset) : times(right.offset);
    } else if (!strides.isEmpty() || !right.strides.isEmpty()) {
      throw operator.error(rule);
    } else if (right.offset == 0) {
      throw operator.error("division by zero");
    }
    return right.offset == -1 ? times(-1) : of(offset / right.offset);
  }

  private Affine plus(Affine other) {
    Map<Integer, Long> sum = new HashMap<>(strides);
    other.strides.forEach((index, stride) -> sum.merge(index, stride, Math::addExact));
    sum.values().removeIf(stride -> stride == 0);
    return new Affine(Math.addExact(offset, other.offset), sum);
  }

  private Affine times(long factor) {
    Map<Integer, Long> product = new HashMap<>();
    if (factor != 0) {
      strides.forEach((index, stride) -> product.put(index, Math.multiplyExact(stride, factor)));
    }
    return new Affine(Math.multiplyExact(offset, factor), product);
  }

  private static Affine of(long constant) {
    return new Affine(constant, Map.of());
  }

  private static long number(Token token) {
    if (!token.text().matches("\\d+")) {
      throw token.error(token.quoted() + " is not a whole decimal number");
    }
    try {
      return Long.parseLong(token.text());
    } catch (NumberFormatException e) {
      throw token.error("this number does not fit 64 bits");
    }
  }
}
