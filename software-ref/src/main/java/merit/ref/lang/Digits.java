package merit.ref.lang;

import java.math.BigInteger;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import merit.ref.kernel.Index;
import merit.ref.kernel.Nest;

/**
 * Makes subscripts with {@code i / K} and {@code i % K} plain sums, by splitting i into the digits
 * {@code i / K} and {@code i % K}. Divisors that do not divide one another, such as 2 and 3, have
 * no such digits. There the digit that holds them both is unrolled.
 */
final class Digits {
  /** The most copies of a statement that this may make. */
  private static final int COPIES = 64;

  private Nest<Reference> nest;
  private final Set<String> tangled = new HashSet<>();

  private Digits(Nest<Reference> nest) {
    this.nest = nest;
  }

  static Nest<Reference> withoutDivision(Nest<Reference> written, Token keyword) {
    Digits digits = new Digits(written);
    for (int index = written.indices().size() - 1; index >= 0; index--) {
      digits.split(index);
    }
    digits.unrollTangled(keyword);
    return digits.nest;
  }

  /** Splits off the lowest digit, and goes on with what is left. */
  private void split(int index) {
    SortedSet<Integer> divisors = divisors(index);
    if (divisors.isEmpty()) {
      return;
    }
    int base = gcd(divisors);
    boolean isTangled = base == 1;
    while (base == 1 || !nestsWith(divisors, base)) {
      int next = lowestNotDividing(divisors, base);
      base *= next / gcd(List.of(base, next));
    }
    int radix = base;
    Index whole = nest.indices().get(index);
    Index slow = new Index(nest.freeName(whole.name() + "_div" + radix), whole.extent() / radix);
    Index fast = new Index(nest.freeName(whole.name() + "_mod" + radix), radix);
    nest = nest.split(index, slow, fast, access -> access.map(sum -> sum.split(index, radix)));
    if (isTangled) {
      tangled.add(fast.name());
    }
    split(index);
  }

  private static boolean nestsWith(Set<Integer> divisors, int radix) {
    return divisors.stream().allMatch(one -> one % radix == 0 || radix % one == 0);
  }

  private static int lowestNotDividing(SortedSet<Integer> divisors, int radix) {
    return divisors.stream().filter(one -> radix % one != 0).findFirst().orElseThrow();
  }

  private void unrollTangled(Token keyword) {
    long copies = 1;
    for (int index = nest.indices().size() - 1; index >= 0; index--) {
      if (tangled.contains(nest.indices().get(index).name())) {
        int end = index < nest.parallelCount() ? index + 1 : nest.indices().size();
        for (Index unrolled : nest.indices().subList(index, end)) {
          copies *= unrolled.extent();
        }
        if (copies > COPIES) {
          throw keyword.error(
              ("subscripts divide one index by numbers that do not divide one another, which takes"
                      + " %d copies of the statements; the limit is %d")
                  .formatted(copies, COPIES));
        }
        nest = nest.unrolled(index, (access, j, value) -> access.map(sum -> sum.fix(j, value)));
      }
    }
  }

  private SortedSet<Integer> divisors(int index) {
    return Stream.concat(nest.reads().stream(), nest.stores().stream())
        .flatMap(access -> access.subscripts().stream())
        .flatMap(subscript -> subscript.strides().keySet().stream())
        .filter(term -> term.index() == index && term.divisor() > 1)
        .map(Affine.Term::divisor)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static int gcd(Collection<Integer> numbers) {
    return numbers.stream()
        .map(BigInteger::valueOf)
        .reduce(BigInteger.ZERO, BigInteger::gcd)
        .intValue();
  }
}
