package merit.ref.lang;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import merit.ref.kernel.Position;

/** Errors that name a limit and the kernel's own figure. */
final class LimitCheck {
  private LimitCheck() {}

  static void require(Position at, String owner, String things, int figure, int limit) {
    if (figure > limit) {
      throw at.error(
          "%s may have at most %d %s; this one has %d".formatted(owner, limit, things, figure));
    }
  }

  /** Limits how many of something a kernel has, and points at the first one too many. */
  static <T> void require(List<T> items, Function<T, Token> token, String things, int limit) {
    if (items.size() > limit) {
      require(token.apply(items.get(limit)).position(), "a kernel", things, items.size(), limit);
    }
  }

  static BigInteger product(Stream<Integer> factors) {
    return factors.map(BigInteger::valueOf).reduce(BigInteger.ONE, BigInteger::multiply);
  }
}
