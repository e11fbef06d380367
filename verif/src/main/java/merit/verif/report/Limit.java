package merit.verif.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import merit.verif.cosim.CycleKind;

/** The uses of a cycle, grouped by what a user would do about them. */
enum Limit {
  WORK("useful work", "The ALUs", "did useful work", CycleKind.ISSUING),
  INSTRUCTIONS(
      "more instructions",
      "The length of the program",
      "ran instructions beyond one a point, or waited for their results",
      CycleKind.EXTRA,
      CycleKind.RESULT),
  LANES(
      "masked lanes",
      "A shape that does not fill the lanes",
      "were lost to lanes with no work",
      CycleKind.MASKED),
  READS(
      "input waits",
      "Fetching the inputs",
      "waited for a tile to arrive",
      CycleKind.READ0,
      CycleKind.READ1),
  BANKS(
      "bank waits",
      "Single-port SRAM",
      "waited while an arriving tile took a bank",
      CycleKind.BANK),
  WRITES(
      "output waits", "Writing the outputs", "waited for room to store results", CycleKind.WRITE),
  IDLE(
      "idle",
      "Idle TAUs",
      "had nothing to run, at the start, at the end or for want of a block",
      CycleKind.IDLE);

  /** With this share of useful cycles, no loss is worth naming first. */
  static final double BUSY = 0.8;

  final String label;
  final String headline;

  /** Completes "30 % of the cycles ...". */
  final String symptom;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<CycleKind> kinds;

  Limit(String label, String headline, String symptom, CycleKind... kinds) {
    this.label = label;
    this.headline = headline;
    this.symptom = symptom;
    this.kinds = List.of(kinds);
  }

  /** Whether the figures of a run, or of one layer, say where the cycles went. */
  static boolean isCounted(JsonNode figures) {
    return !figures.path("tauCycles").isEmpty();
  }

  /** The largest loss, unless all of them are small. */
  static Limit of(JsonNode figures) {
    return WORK.share(figures) >= BUSY
        ? WORK
        : Arrays.stream(values())
            .filter(limit -> limit != WORK)
            .max(Comparator.comparingDouble(limit -> limit.share(figures)))
            .orElseThrow();
  }

  static double share(JsonNode figures, CycleKind kind) {
    JsonNode split = figures.path("tauCycles");
    return split.path(kind.key()).asDouble()
        / split.valueStream().mapToDouble(JsonNode::asDouble).sum();
  }

  double share(JsonNode figures) {
    return kinds.stream().mapToDouble(kind -> share(figures, kind)).sum();
  }

  @SuppressWarnings("EnumOrdinal") // Any distinct colours will do.
  String colour() {
    return this == IDLE ? Markup.NEUTRAL : Markup.colour(ordinal());
  }

  static Limit holding(CycleKind kind) {
    return Arrays.stream(values()).filter(l -> l.kinds.contains(kind)).findFirst().orElseThrow();
  }
}
