package merit.compiler.network;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.ref.golden.Warning;

/**
 * What an engine counted while it ran kernels.
 *
 * @param counts by their names in the report, such as {@code cycles}; a dot nests them
 * @param mismatch the first difference from the golden model, or empty
 */
public record Figures(Map<String, Long> counts, String mismatch) {
  public static final String CYCLES = "cycles";
  public static final String PREDICTED_CYCLES = "predictedCycles";
  public static final String MISMATCHES = "mismatches";

  /** Stored values that did not fit 16 bits, and were clipped. */
  public static final String SATURATED = "saturated";

  /** Values that did not fit the accumulator or the multiplier, and so are wrong. */
  public static final String WRAPPED = "wrapped";

  public static final Figures NONE = new Figures(Map.of(), "");

  /** The golden model's warnings, as counts of the values that lost bits. */
  public static Figures of(List<Warning> warnings) {
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put(SATURATED, 0L);
    counts.put(WRAPPED, 0L);
    for (Warning warning : warnings) {
      String name = warning.kind() == Warning.Kind.SATURATED ? SATURATED : WRAPPED;
      counts.merge(name, warning.count(), Long::sum);
    }
    return new Figures(counts, "");
  }

  public long count(String name) {
    return counts.getOrDefault(name, 0L);
  }

  public Figures plus(Figures later) {
    Map<String, Long> sums = new LinkedHashMap<>(counts);
    later.counts.forEach((name, count) -> sums.merge(name, count, Long::sum));
    return new Figures(sums, mismatch.isEmpty() ? later.mismatch : mismatch);
  }
}
