package merit.verif.check;

import merit.ref.ToolException;
import merit.verif.cosim.Comparison;

/** The hardware finished, but did not do what it promises. */
final class CheckFailure extends ToolException {
  private static final long serialVersionUID = 1L;

  final String kind;

  CheckFailure(String kind, String message) {
    super(message);
    this.kind = kind;
  }

  static void requireMatch(Comparison comparison) {
    if (!comparison.matches()) {
      throw new CheckFailure(
          "mismatch", comparison.first() + "; " + comparison.mismatches() + " element(s) differ");
    }
  }

  static void requireEqual(String what, Object actual, Object expected) {
    if (!actual.equals(expected)) {
      throw new CheckFailure("register", what + " is " + actual + ", not " + expected);
    }
  }

  static void requireWithin(String what, long actual, long min, long max) {
    if (actual < min || actual > max) {
      String expected = min == max ? "" + min : "from " + min + " to " + max;
      throw new CheckFailure("count", what + " is " + actual + ", not " + expected);
    }
  }
}
