package merit.synth.targets;

import merit.synth.asic.AsicReport;

/** Prints each figure beside its limit, and remembers whether any was missed. */
final class Checks {
  private static final double MAX_PATH_RATIO = 1.25;

  private boolean met = true;

  void atMost(String what, double value, double limit) {
    met &= value <= limit;
    System.out.printf(
        "%s %s: %,.3f, at most %,.2f%n", value <= limit ? "met   " : "MISSED", what, value, limit);
  }

  void path(AsicReport report) {
    atMost(
        "critical path over the multiplier's",
        report.timing().nanoseconds() / report.referenceNs(),
        MAX_PATH_RATIO);
  }

  boolean allMet() {
    return met;
  }
}
