package merit.ref.lang;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * A constant plus terms times constants: the value of a subscript or a constant expression. It is
 * exact, whatever the accumulator width.
 *
 * @param strides the factors that are not 0
 */
record Affine(long offset, Map<Term, Long> strides) {
  /** An index over a divisor, rounded down. {@code i % K} is {@code i - K * (i / K)}. */
  record Term(int index, int divisor) {}

  static Affine of(long constant) {
    return new Affine(constant, Map.of());
  }

  static Affine of(Term term) {
    return new Affine(0, Map.of(term, 1L));
  }

  boolean isConstant() {
    return strides.isEmpty();
  }

  Affine plus(Affine other) {
    Map<Term, Long> sum = new HashMap<>(strides);
    other.strides.forEach((term, stride) -> sum.merge(term, stride, Math::addExact));
    sum.values().removeIf(stride -> stride == 0);
    return new Affine(Math.addExact(offset, other.offset), sum);
  }

  Affine times(long factor) {
    Map<Term, Long> product = new HashMap<>();
    if (factor != 0) {
      strides.forEach((term, stride) -> product.put(term, Math.multiplyExact(stride, factor)));
    }
    return new Affine(Math.multiplyExact(offset, factor), product);
  }

  /** As {@link Nest#split} has it. Each divisor divides the radix, or is a multiple of it. */
  Affine split(int index, int radix) {
    return map(
        term -> {
          int divisor = term.divisor;
          if (term.index != index) {
            return of(term.index < index ? term : new Term(term.index + 1, divisor));
          } else if (divisor % radix == 0) {
            return of(new Term(index, divisor / radix));
          }
          return of(new Term(index, 1))
              .times(radix / divisor)
              .plus(of(new Term(index + 1, divisor)));
        });
  }

  /** As {@link Nest.Fixing} has it. */
  Affine fix(int index, int value) {
    return map(
        term ->
            term.index == index
                ? of(value / term.divisor)
                : of(term.index < index ? term : new Term(term.index - 1, term.divisor)));
  }

  private Affine map(Function<Term, Affine> replace) {
    Affine sum = of(offset);
    for (Map.Entry<Term, Long> term : strides.entrySet()) {
      sum = sum.plus(replace.apply(term.getKey()).times(term.getValue()));
    }
    return sum;
  }
}
